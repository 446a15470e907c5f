#include "engine/write/streaming.h"

#include "engine/base/side_thread.h"
#include "engine/platform/realtime.h"

#include <array>
#include <deque>

namespace periphon {

// While one block is read, the last block is written and measured.
bool streamToFiles(FieldSource& source, const std::vector<WavOutput>& outputs,
                   const ProgressCallback& progress) {
    struct Part {
        WavWriter writer;
        LoudnessMeter meter;
        int firstChannel = 0;

        ConstAudioView channelsIn(ConstAudioView block) const {
            return block.channelRange(firstChannel, writer.channels());
        }
    };
    std::deque<Part> parts;
    int channels = 0;
    for (const WavOutput& output : outputs) {
        WavWriter::Format format = output.format;
        format.channels = output.weighting.toFeeds.inputs;
        format.sampleRate = source.sampleRate();
        format.loudnessUnit = output.weighting.unit;
        parts.push_back({{*output.file, format},
                         {format.sampleRate, LoudnessMeter::Span::File, output.weighting.toFeeds},
                         channels});
        channels += format.channels;
    }
    std::array blocks{AudioBuffer(channels, kStreamingBlockFrames),
                      AudioBuffer(channels, kStreamingBlockFrames)};
    SideThread writing;
    SideThread measuring;
    std::int64_t done = 0;
    for (int turn = 0;; turn = 1 - turn) {
        const ConstAudioView block = blocks.at(turn).view().first(source.read(blocks.at(turn).view()));
        writing.wait();
        measuring.wait();
        if (block.frames() == 0) {
            break;
        }
        writing.start([&parts, block] {
            for (Part& part : parts) {
                part.writer.write(part.channelsIn(block));
            }
        });
        measuring.start([&parts, block] {
            const ScopedNoDenormals noDenormals;
            for (Part& part : parts) {
                part.meter.add(part.channelsIn(block));
            }
        });
        done += block.frames();
        if (!progress(static_cast<double>(done) / source.sampleRate())) {
            return false;
        }
    }
    if (done == 0) {
        throw InputError(
            "Nothing is written, because there is no sound: it is empty, or none of it can be decoded.");
    }
    for (Part& part : parts) {
        part.meter.finish();
        part.writer.finish(part.meter.reading());
    }
    return true;
}

} // namespace periphon
