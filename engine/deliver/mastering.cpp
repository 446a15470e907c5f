#include "engine/deliver/mastering.h"

#include "engine/base/wording.h"
#include "engine/measure/level_survey.h"

namespace periphon {
namespace {

constexpr double kNearEnough = 0.05;
constexpr double kToleranceLu = 0.3;
constexpr double kMostReduction = 30; // in dB; more would flatten the mix
constexpr int kMostPasses = 7;

} // namespace

std::optional<LimiterSettings> limiterForLoudness(double target, LimiterSettings limiter,
                                                  const LimitedOpener& open,
                                                  const ProgressCallback& progress) {
    const std::optional<Levels> plain = surveyLevels(*open({}), progress);
    if (!plain) {
        return std::nullopt;
    }
    const std::string cannot = decimal(target) + " A-LUFS cannot be reached: ";
    if (!std::isfinite(plain->loudness.integrated)) {
        throw InputError(cannot + "the sound is silent, below -70 A-LUFS, or shorter than 0.4 s.");
    }
    limiter.isOn = true;
    const auto withGain = [&](double decibels) {
        limiter.thresholdDecibels = limiter.ceilingDecibels - decibels;
        return limiter;
    };
    const double headroom = limiter.ceilingDecibels - plain->loudness.truePeak;
    // Loudness is concave in the gain, so the secant method converges from below.
    double lastGain = std::min(headroom, 0.0);
    double lastLoudness = plain->loudness.integrated + lastGain;
    double gain = std::min(target - plain->loudness.integrated, headroom + kMostReduction);
    // Gain lifts quiet passages over the absolute gate, which counts only where the sound is near that.
    if (gain <= headroom && std::min(target, plain->loudness.integrated) > -60) {
        return withGain(gain);
    }
    for (int pass = 1;; ++pass) {
        const std::optional<Levels> limited = surveyLevels(*open(withGain(gain)), progress);
        if (!limited) {
            return std::nullopt;
        }
        const double loudness = limited->loudness.integrated;
        const bool isLast = pass == kMostPasses || (loudness < target && gain >= headroom + kMostReduction);
        if (std::abs(loudness - target) < (isLast ? kToleranceLu : kNearEnough)) {
            return limiter;
        }
        if (isLast || !std::isfinite(loudness)) {
            throw InputError(cannot + "under a ceiling of " + decimal(limiter.ceilingDecibels) +
                             " dB, even with its peaks held down by " + decimal(gain - headroom) +
                             " dB, the sound comes to " + decimal(loudness) +
                             " A-LUFS. Choose a lower target, a higher ceiling or a shorter release.");
        }
        const double slope =
            gain == lastGain ? 1 : std::clamp((loudness - lastLoudness) / (gain - lastGain), 0.02, 1.0);
        lastGain = gain;
        lastLoudness = loudness;
        gain = std::min(gain + (target - loudness) / slope, headroom + kMostReduction);
    }
}

} // namespace periphon
