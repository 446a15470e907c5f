#include "engine/dsp/safety_limiter.h"

#include <cmath>

namespace periphon {
namespace {

constexpr double kLookAheadSeconds = 0.001;
constexpr double kHoldSeconds = 0.03; // past the half period of any bass note
constexpr double kReleaseSeconds = 0.15;
constexpr double kReleased = 1e-6;
// A peak this near the ceiling renews the hold, so that no release runs into it.
constexpr double kNearCeiling = 0.98;

} // namespace

SafetyLimiter::SafetyLimiter(int channels, int sampleRate)
    : lookAhead_(static_cast<int>(kLookAheadSeconds * sampleRate)),
      holdFrames_(static_cast<int>(kHoldSeconds * sampleRate)),
      releaseRate_(1 / (kReleaseSeconds * sampleRate)), sound_(channels, DelayLine(lookAhead_)),
      reductions_(lookAhead_) {}

float SafetyLimiter::nextGain(float peak) {
    if (peak > 1 && peak * (1 - reduction_) > kNearCeiling) {
        reduction_ = std::max(reduction_, 1 - 1.0 / peak);
        holdLeft_ = holdFrames_;
    } else if (holdLeft_ > 0) {
        --holdLeft_;
    } else {
        // Slower from a deep reduction, so that the gain never rises by 2 % within the look-ahead.
        reduction_ = reduction_ < kReleased ? 0 : reduction_ * (1 - releaseRate_ * (1 - reduction_));
    }
    // The mean over the look-ahead has fully arrived when the peak leaves the delay.
    const auto entering = static_cast<float>(reduction_);
    reductionSum_ += static_cast<double>(entering) - reductions_.exchange(entering);
    return static_cast<float>(1 - reductionSum_ / lookAhead_);
}

bool SafetyLimiter::process(AudioView sound) {
    bool over = false;
    for (int frame = 0; frame < sound.frames(); ++frame) {
        float peak = 0;
        for (int channel = 0; channel < sound.channels(); ++channel) {
            float& sample = sound.channel(channel)[frame];
            sample = std::isfinite(sample) ? sample : 0;
            peak = std::max(peak, std::abs(sample));
        }
        over = over || peak > 1;
        const float gain = nextGain(peak);
        for (int channel = 0; channel < sound.channels(); ++channel) {
            float& sample = sound.channel(channel)[frame];
            sample = std::clamp(sound_[channel].exchange(sample) * gain, -1.0F, 1.0F); // against rounding
        }
    }
    return over;
}

} // namespace periphon
