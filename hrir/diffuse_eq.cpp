#include "hrir/diffuse_eq.h"

#include "engine/dsp/fade.h"
#include "engine/dsp/minimum_phase.h"
#include "engine/sphere/harmonics.h"

#include <numeric>

namespace periphon {
namespace {

// Outside this range the measurement is mostly noise, and the correction is held flat.
constexpr double kLowestHertz = 200;
constexpr double kHighestHertz = 17000;
constexpr double kSmoothingOctaves = 1.0 / 8;
constexpr double kDeepestDip = 1e-3;   // against the mean power; a deeper one is not filled
constexpr double kFaintestBass = 0.05; // against the power at 200 Hz
constexpr int kLowestMeasuredBin = 200 / kBinHertz;
constexpr int kFirstUnstraightenedBin = 1500 / kBinHertz;

/// A loudspeaker's roll-off makes the bass lead, by more than a short filter can hold; and some rigs invert
/// the polarity, which would set the field against the head-locked pair. Both ears are turned alike.
void straightenLowPhase(const BinRows& solutions, Spectrum& correction) {
    const auto shared = [&](int bin) {
        return (valueOf(solutions[bin], 0, 0) + valueOf(solutions[bin], 1, 0)) * correction[bin];
    };
    Complex middle;
    for (int bin = 2 * kLowestMeasuredBin; bin < 4 * kLowestMeasuredBin; ++bin) {
        middle += shared(bin);
    }
    for (Complex& value : correction) {
        value *= std::copysign(1.0F, middle.real());
    }
    for (int bin = 0; bin < kFirstUnstraightenedBin; ++bin) {
        const float share = smoothStep(std::min(
            1.0F, 1.5F * static_cast<float>(kFirstUnstraightenedBin - bin) / kFirstUnstraightenedBin));
        correction[bin] *= std::polar(1.0F, -share * std::arg(shared(bin)));
    }
}

/// The mean power over all directions and both ears. The harmonics are orthogonal, and those of order n have
/// a mean square of 1 / (2n + 1).
double diffusePower(const AudioBuffer& coefficients) {
    double power = 0;
    for (int row = 0; row < 4; ++row) {
        for (int acn = 0; acn < coefficients.frames(); ++acn) {
            power += std::pow(coefficients.channel(row)[acn], 2) / (2 * (2 * orderOfChannel(acn) + 1));
        }
    }
    return power;
}

} // namespace

Spectrum equaliseDiffuseField(BinRows& solutions) {
    const auto bins = static_cast<int>(solutions.size());
    std::vector<double> power(bins);
    std::ranges::transform(solutions, power.begin(), diffusePower);
    const double floor = kDeepestDip * std::accumulate(power.begin(), power.end(), 1e-30) / bins;
    const double halfBand = std::exp2(kSmoothingOctaves / 2);
    Spectrum correction = minimumPhaseSpectrum(2 * bins, [&](int bin) {
        const double centre = std::clamp<double>(bin, kLowestHertz / kBinHertz,
                                                 std::min(kHighestHertz / kBinHertz, 0.85 * bins));
        const auto first = power.begin() + std::lround(centre / halfBand);
        const auto end = power.begin() + std::lround(centre * halfBand) + 1;
        return -10 * std::log10(std::max(floor, std::accumulate(first, end, 0.0) /
                                                    static_cast<double>(end - first)));
    });
    correction.resize(bins);
    straightenLowPhase(solutions, correction);
    for (int bin = 0; bin < bins; ++bin) {
        scale(solutions[bin], correction[bin]);
    }
    return correction;
}

void synthesiseBass(BinRows& solutions) {
    const double power = diffusePower(solutions.at(kLowestMeasuredBin));
    for (int bin = kLowestMeasuredBin - 1; bin >= 0; --bin) {
        // Where even the differences are lost in noise, extrapolate from the bin above: level differences
        // stay, and phase differences shrink with the frequency.
        if (bin == 0 || diffusePower(solutions[bin]) < kFaintestBass * power) {
            solutions[bin] = solutions[bin + 1];
            for (const int imaginaryRow : {1, 3}) {
                for (float& value : solutions[bin].channel(imaginaryRow)) {
                    value *= static_cast<float>(bin) / static_cast<float>(bin + 1);
                }
            }
        }
        scale(solutions[bin], static_cast<float>(std::sqrt(power / (diffusePower(solutions[bin]) + 1e-30))));
    }
}

} // namespace periphon
