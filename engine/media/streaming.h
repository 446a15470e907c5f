#pragma once

#include "engine/media/field_source.h"
#include "engine/media/wav_writer.h"

#include <functional>

namespace periphon {

constexpr int kStreamingBlockFrames = 4096;

/// Is told the seconds done so far, and returns false to cancel.
using ProgressCallback = std::function<bool(double seconds)>;

/// Passes all of `source` through `process` into `writer`, and finishes the file. Returns false if it was
/// cancelled first.
inline bool streamToFile(FieldSource& source, const std::function<void(ConstAudioView, AudioView)>& process,
                         WavWriter& writer, const ProgressCallback& progress) {
    AudioBuffer in(source.shape().channels(), kStreamingBlockFrames);
    AudioBuffer out(writer.channels(), kStreamingBlockFrames);
    std::int64_t done = 0;
    while (const int count = source.read(in.view())) {
        process(in.view().first(count), out.view().first(count));
        writer.write(out.view().first(count));
        done += count;
        if (!progress(static_cast<double>(done) / source.sampleRate())) {
            return false;
        }
    }
    writer.finish();
    return true;
}

} // namespace periphon
