#include "hrir/diffuse_eq.h"

#include <numbers>
#include <numeric>

namespace periphon {
namespace {

// Outside this range the measurement is mostly noise, and the correction is held flat.
constexpr double kLowestHertz = 100;
constexpr double kHighestHertz = 16000;
constexpr double kSmoothingOctaves = 1.0 / 3;
constexpr double kTargetDecibels = -3.3; // where YouTube's filters lie

/// By folding the cepstrum onto its causal half.
Spectrum minimumPhase(const Spectrum& logMagnitude) {
    const Fft fft(static_cast<int>(logMagnitude.size()));
    Spectrum cepstrum(fft.size());
    fft.inverse(logMagnitude.data(), cepstrum.data());
    for (int index = 0; index < fft.size(); ++index) {
        const float fold =
            index == 0 || index == fft.size() / 2 ? 1.0F : (index < fft.size() / 2 ? 2.0F : 0.0F);
        cepstrum[index] *= fold / static_cast<float>(fft.size());
    }
    Spectrum spectrum(fft.size());
    fft.forward(cepstrum.data(), spectrum.data());
    for (Complex& value : spectrum) {
        value = std::exp(value);
    }
    return spectrum;
}

} // namespace

Spectrum diffuseFieldCorrection(std::span<const double> power, double binHertz) {
    const auto bins = static_cast<int>(power.size());
    const double halfBand = std::exp2(kSmoothingOctaves / 2);
    Spectrum logGain(2 * bins);
    for (int bin = 0; bin <= bins; ++bin) {
        const double centre =
            std::clamp<double>(bin, kLowestHertz / binHertz, std::min(kHighestHertz / binHertz, 0.8 * bins));
        const auto first = power.begin() + std::lround(centre / halfBand);
        const auto end = power.begin() + std::lround(centre * halfBand) + 1;
        const double mean = std::accumulate(first, end, 0.0) / static_cast<double>(end - first);
        logGain[bin] = logGain[(2 * bins - bin) % (2 * bins)] =
            static_cast<float>(kTargetDecibels * std::numbers::ln10 / 20 - std::log(mean) / 2);
    }
    Spectrum correction = minimumPhase(logGain);
    correction.resize(bins);
    return correction;
}

} // namespace periphon
