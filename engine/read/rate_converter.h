#pragma once

#include "engine/dsp/resampler.h"
#include "engine/sphere/field_source.h"

#include <functional>

namespace periphon {

/// Reads seekable sound at another rate, with the same samples wherever it was sought to.
class RateConverter {
public:
    struct Input {
        int channels = 0;
        int sampleRate = 0;
        std::function<int(AudioView)> read;
        std::function<void(std::int64_t)> seek;
    };

    RateConverter(Input input, int sampleRate);

    int read(AudioView out);
    void seek(std::int64_t frame);

private:
    Input input_;
    int sampleRate_;
    AudioBuffer waiting_;
    ConstAudioView unread_;
    std::optional<Resampler> resampler_;
    std::int64_t inputPosition_ = 0;
    std::int64_t position_ = 0;
    std::int64_t end_ = INT64_MAX;
};

/// `source` itself if it has that rate already.
std::unique_ptr<FieldSource> atRate(std::unique_ptr<FieldSource> source, int sampleRate);

} // namespace periphon
