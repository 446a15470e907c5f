#include "engine/playback/offline_render.h"

#include "engine/playback/chain.h"
#include "engine/playback/realtime.h"

namespace periphon {

bool renderToFile(FieldSource& source, const Ambinaural& filters, const Orientation& head,
                  PendingFile& output, const ProgressCallback& progress) {

    const ScopedNoDenormals noDenormals;
    Chain chain(source.shape(), source.sampleRate(),
                std::make_unique<BinauralDecoder>(filters, kStreamingBlockFrames));
    chain.look(head);
    WavWriter writer(output, {2, source.sampleRate()});
    return streamToFile(
        source, [&](ConstAudioView field, AudioView ears) { chain.process(field, ears); }, writer, progress);
}

} // namespace periphon
