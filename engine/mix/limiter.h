#pragma once

#include "engine/dsp/smooth_gain.h"
#include "engine/dsp/true_peak.h"
#include "engine/mix/mix_settings.h"

#include <cstdint>

namespace periphon {

/// A look-ahead brick wall on true peaks, with one gain for all channels, so that nothing moves. While it is
/// off, or has nothing to do and no gain to make up, the sound is only delayed, bit for bit.
class Limiter {
public:
    Limiter(int channels, int sampleRate, const LimiterSettings& settings);

    int delayFrames() const { return delayFrames_; }
    /// Audio thread, like `process`.
    void set(const LimiterSettings& settings);
    /// Returns the lowest gain that it applied in this block.
    float process(AudioView sound);
    /// The gain of each frame that the last block gave out, if `process` returned less than 1.
    std::span<const float> gains() const { return gains_; }
    /// The gain from the threshold to the ceiling, which `gains` leaves out.
    float makeUp() const { return makeUp_; }

private:
    /// In integers, so that it comes back to exactly 1.
    struct RunningSum {
        std::vector<std::int64_t> values;
        std::int64_t sum;
        std::size_t next = 0;

        RunningSum(int length, std::int64_t value) : values(length, value), sum(length * value) {}
        std::int64_t add(std::int64_t value);
    };
    struct Dip {
        std::int64_t frame;
        double gain;
    };

    double lowestRecently(double gain);
    double released(double gain);

    int sampleRate_;
    int smoothingFrames_;
    int delayFrames_;
    float makeUp_ = 1;
    float ceiling_ = 0;
    double shortestRelease_ = 0; // frames
    double longestRelease_ = 0;

    SmoothGain input_;
    TruePeak peaks_;
    History delayed_;
    std::vector<Dip> dips_; // a ring, rising from the oldest to the newest
    std::size_t oldestDip_ = 0;
    std::size_t dipCount_ = 0;
    std::int64_t frame_ = 0;
    double envelope_ = 1;
    double busyShare_ = 0;
    RunningSum first_;
    RunningSum second_;
    std::vector<float> gains_;
};

} // namespace periphon
