#include "engine/write/streaming.h"

#include "engine/base/side_thread.h"

#include <array>

namespace periphon {

// While one block is worked on, the next is read and the last is written.
bool streamToFile(FieldSource& source, const std::function<void(ConstAudioView, AudioView)>& process,
                  WavWriter& writer, const ProgressCallback& progress) {
    const AudioBuffer block(source.channels(), kStreamingBlockFrames);
    std::array in{block, block};
    AudioBuffer out(writer.channels(), block.frames());
    const std::vector<float> room(out.channels() * out.frames());
    std::array interleaved{room, room};
    int count = source.read(in[0].view());
    if (count == 0) {
        throw InputError(
            "Nothing is written, because there is no sound: it is empty, or none of it can be decoded.");
    }
    SideThread reading;
    SideThread writing;
    for (std::int64_t done = 0, turn = 0; count > 0; turn = 1 - turn, reading.wait()) {
        const ConstAudioView from = in.at(turn).view().first(count);
        const AudioView to = out.view().first(count);
        reading.start([&, next = in.at(1 - turn).view()] { count = source.read(next); });
        process(from, to);
        const std::span ready = std::span(interleaved.at(turn)).first(to.channels() * to.frames());
        interleave(to, ready); // here, because writing is the slowest of the three
        writing.wait();
        writing.start([&writer, ready] { writer.writeInterleaved(ready); });
        done += to.frames();
        if (!progress(static_cast<double>(done) / source.sampleRate())) {
            return false;
        }
    }
    writing.wait();
    writer.finish();
    return true;
}

} // namespace periphon
