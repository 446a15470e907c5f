#include "engine/deliver/mastering.h"

#include "engine/base/wording.h"
#include "engine/measure/level_survey.h"

namespace periphon {
namespace {

constexpr double kNearEnough = 0.05;
constexpr double kToleranceLu = 0.3;
constexpr double kMostReduction = 30; // in dB; more would flatten the mix
constexpr int kMostPasses = 7;
constexpr double kShareOfAPass = 0.45;

} // namespace

std::optional<LimiterSettings> limiterForLoudness(double target, const LoudnessWeighting& weighting,
                                                  LimiterSettings limiter, const LimitedOpener& open,
                                                  const ProgressCallback& progress) {
    // The number of passes is not known, so each takes a share of the progress that is left.
    double length = 0;
    const auto survey = [&](const LimiterSettings& settings, int pass) {
        const double left = std::pow(1 - kShareOfAPass, pass);
        const auto report = [&](double seconds) {
            length = std::max(length, seconds);
            return progress((1 - left) * length + kShareOfAPass * left * seconds);
        };
        return surveyLevels(*open(settings), report, weighting.toFeeds);
    };
    const std::optional<Levels> plain = survey({}, 0);
    if (!plain) {
        return std::nullopt;
    }
    const auto withUnit = [&](double loudness) { return decimal(loudness) + " " + weighting.unit; };
    const std::string cannot = withUnit(target) + " cannot be reached: ";
    if (!std::isfinite(plain->loudness.integrated)) {
        throw InputError(cannot + "the sound is silent, below " + withUnit(-70) + ", or shorter than 0.4 s.");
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
        const std::optional<Levels> limited = survey(withGain(gain), pass);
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
                             " dB, the sound comes to " + withUnit(loudness) +
                             ". Choose a lower target, a higher ceiling or a shorter release.");
        }
        const double slope =
            gain == lastGain ? 1 : std::clamp((loudness - lastLoudness) / (gain - lastGain), 0.02, 1.0);
        lastGain = gain;
        lastLoudness = loudness;
        gain = std::min(gain + (target - loudness) / slope, headroom + kMostReduction);
    }
}

} // namespace periphon
