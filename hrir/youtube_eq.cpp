#include "hrir/youtube_eq.h"

#include "engine/dsp/minimum_phase.h"
#include "engine/sphere/harmonics.h"
#include "hrir/youtube_head.h"

#include <bit>

namespace periphon {
namespace {

constexpr int kPublishedRate = 48000;
constexpr int kBins = 4096;
constexpr double kEqBinHertz = static_cast<double>(kPublishedRate) / kBins;
constexpr std::array kFlatAboveHertz{16'000.0, 21'800.0};
constexpr double kMostBoostDecibels = 24;

/// Over the sphere the harmonics are orthogonal, and one of order n has the mean square 1 / (2n + 1).
std::vector<double> diffusePowers(int order) {
    const Ambinaural head = youtubeAmbinaural(order, kPublishedRate);
    const Fft fft(kBins);
    std::vector<double> powers(kBins / 2 + 1);
    Spectrum taps(kBins);
    Spectrum spectrum(kBins);
    for (int acn = 0; acn < head.left.channels(); ++acn) {
        std::ranges::copy(head.left.channel(acn), taps.begin());
        fft.forward(taps.data(), spectrum.data());
        for (std::size_t bin = 0; bin < powers.size(); ++bin) {
            powers[bin] += std::norm(spectrum[bin]) / (2.0 * orderOfChannel(acn) + 1);
        }
    }
    return powers;
}

} // namespace

AudioBuffer youtubeEqFilters(int order, int sampleRate) {
    if (!hasYoutubeHead()) {
        return {};
    }
    const std::vector<double> powers = diffusePowers(std::clamp(order, 1, kYoutubeMaxOrder));
    const auto powerAt = [&](double hertz) {
        const auto bin = static_cast<std::size_t>(hertz / kEqBinHertz);
        return std::lerp(powers.at(bin), powers.at(bin + 1), hertz / kEqBinHertz - static_cast<double>(bin));
    };
    double before = 0;
    double after = 0;
    for (int step = 0; step <= 88; ++step) { // twelfths of an octave from 100 Hz to 16 kHz
        const double hertz = 100 * std::exp2(step / 12.0);
        const double weight = 1 + 1.5 / (1 + std::pow(1500 / hertz, 4)); // K-weighting's shelf
        before += weight;
        after += weight / powerAt(hertz);
    }
    AudioBuffer filters(kFlatAboveHertz.size(), static_cast<int>(std::bit_ceil(sampleRate / 100U)));
    for (int variant = 0; variant < filters.channels(); ++variant) {
        const AudioBuffer filter = minimumPhaseFilter(filters.frames(), sampleRate, [&](double hertz) {
            const double power = powerAt(std::min(hertz, kFlatAboveHertz.at(variant)));
            return std::min(kMostBoostDecibels, 10 * std::log10(before / after / power));
        });
        copy(filter.view(), filters.view().channelRange(variant, 1));
    }
    return filters;
}

} // namespace periphon
