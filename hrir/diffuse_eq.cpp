#include "hrir/diffuse_eq.h"

#include "engine/dsp/fft.h"
#include "engine/sphere/harmonics.h"

#include <bit>

namespace periphon {
namespace {

// Outside this range the measurement is mostly noise, and the correction is held flat.
constexpr double kLowestHertz = 100;
constexpr double kHighestHertz = 16000;
constexpr double kSmoothingOctaves = 1.0 / 3;
constexpr double kTargetDecibels = -3.3; // where YouTube's filters lie

Spectrum spectrumOf(std::span<const float> filter, const Fft& fft) {
    Spectrum padded(fft.size());
    std::ranges::copy(filter, padded.begin());
    Spectrum spectrum(fft.size());
    fft.forward(padded.data(), spectrum.data());
    return spectrum;
}

/// The harmonics are orthogonal, and those of order n have a mean square of 1 / (2n + 1).
std::vector<double> diffusePower(const Ambinaural& filters, const Fft& fft) {
    std::vector<double> power(fft.size() / 2 + 1);
    for (const AudioBuffer* ear : {&filters.left, &filters.right}) {
        for (int acn = 0; acn < ear->channels(); ++acn) {
            const Spectrum spectrum = spectrumOf(ear->channel(acn), fft);
            for (std::size_t bin = 0; bin < power.size(); ++bin) {
                power[bin] += std::norm(spectrum[bin]) / (2.0 * (2 * orderOfChannel(acn) + 1));
            }
        }
    }
    return power;
}

/// By folding the cepstrum onto its causal half.
Spectrum minimumPhase(const Spectrum& logMagnitude, const Fft& fft) {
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

Spectrum correctionFor(const Ambinaural& filters, const Fft& fft) {
    const std::vector<double> power = diffusePower(filters, fft);
    const double binHertz = static_cast<double>(filters.sampleRate) / fft.size();
    const double halfBand = std::exp2(kSmoothingOctaves / 2);
    Spectrum logGain(fft.size());
    for (int bin = 0; bin <= fft.size() / 2; ++bin) {
        const double centre =
            std::clamp(bin * binHertz, kLowestHertz, std::min(kHighestHertz, 0.4 * filters.sampleRate)) /
            binHertz;
        const long first = std::lround(centre / halfBand);
        const long last = std::lround(centre * halfBand);
        double sum = 0;
        for (long other = first; other <= last; ++other) {
            sum += power[other];
        }
        const double gain = kTargetDecibels * std::numbers::ln10 / 20 -
                            std::log(sum / static_cast<double>(last - first + 1)) / 2;
        logGain[bin] = logGain[(fft.size() - bin) % fft.size()] = static_cast<float>(gain);
    }
    return minimumPhase(logGain, fft);
}

} // namespace

void equaliseDiffuseField(Ambinaural& filters) {
    const int taps = filters.taps();
    const Fft fft(static_cast<int>(std::bit_ceil(8U * taps)));
    const Spectrum correction = correctionFor(filters, fft);
    Spectrum corrected(fft.size());
    for (AudioBuffer* ear : {&filters.left, &filters.right}) {
        for (int acn = 0; acn < ear->channels(); ++acn) {
            Spectrum spectrum = spectrumOf(ear->channel(acn), fft);
            std::ranges::transform(spectrum, correction, spectrum.begin(), std::multiplies());
            fft.inverse(spectrum.data(), corrected.data());
            for (int tap = 0; tap < taps; ++tap) {
                const float taper =
                    std::min(1.0F, 8.0F * static_cast<float>(taps - tap) / static_cast<float>(taps));
                ear->channel(acn)[tap] = taper * corrected[tap].real() / static_cast<float>(fft.size());
            }
        }
    }
}

} // namespace periphon
