#include "engine/playback/offline_render.h"

#include "engine/media/wav_writer.h"
#include "engine/playback/chain.h"
#include "engine/playback/realtime.h"

namespace periphon {

bool renderToFile(FieldSource& source, const Ambinaural& filters, const Orientation& head,
                  PendingFile& output, const ProgressCallback& progress) {
    constexpr int kBlockFrames = 4096;
    const ScopedNoDenormals noDenormals;
    Chain chain(source.shape(), source.sampleRate(),
                std::make_unique<BinauralDecoder>(filters, kBlockFrames));
    chain.look(head);
    AudioBuffer field(source.shape().channels(), kBlockFrames);
    AudioBuffer ears(2, kBlockFrames);
    WavWriter writer(output, 2, source.sampleRate());
    std::int64_t done = 0;
    while (const int count = source.read(field.view())) {
        chain.process(field.view().first(count), ears.view().first(count));
        writer.write(ears.view().first(count));
        done += count;
        if (!progress(static_cast<double>(done) / source.sampleRate())) {
            return false;
        }
    }
    writer.finish();
    return true;
}

} // namespace periphon
