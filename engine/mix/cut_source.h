#pragma once

#include "engine/dsp/fade.h"
#include "engine/read/source_filter.h"

#include <cmath>

namespace periphon {

/// Ends a sound early. The fade is over by the last frame.
class CutSource final : public SourceFilter {
public:
    CutSource(std::unique_ptr<FieldSource> input, double seconds, double fadeSeconds)
        : SourceFilter(std::move(input)), end_(std::llround(seconds * source().sampleRate())),
          fadeFrames_(std::llround(fadeSeconds * source().sampleRate())) {}

    void seek(std::int64_t frame) override {
        position_ = frame;
        source().seek(frame);
    }
    int read(AudioView out) override {
        const int count = source().read(
            out.first(static_cast<int>(std::clamp<std::int64_t>(end_ - position_, 0, out.frames()))));
        for (auto frame = std::max<std::int64_t>(0, end_ - fadeFrames_ - position_); frame < count; ++frame) {
            const float gain = smoothStep(static_cast<float>(end_ - 1 - position_ - frame) /
                                          static_cast<float>(fadeFrames_));
            for (int channel = 0; channel < out.channels(); ++channel) {
                out.channel(channel)[frame] *= gain;
            }
        }
        position_ += count;
        return count;
    }

private:
    std::int64_t end_;
    std::int64_t fadeFrames_;
    std::int64_t position_ = 0;
};

} // namespace periphon
