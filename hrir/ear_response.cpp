#include "hrir/ear_response.h"

#include "engine/dsp/fft.h"
#include "engine/sphere/harmonics.h"

namespace periphon {
namespace {

std::vector<double> powerOf(std::span<const float> filter, const Fft& fft) {
    Spectrum response(fft.size());
    Spectrum spectrum(fft.size());
    std::ranges::copy(filter.first(std::min(filter.size(), response.size())), response.begin());
    fft.forward(response.data(), spectrum.data());
    std::vector<double> power(fft.size() / 2);
    std::transform(spectrum.begin(), spectrum.begin() + std::ssize(power), power.begin(),
                   [](Complex value) { return std::norm(value); });
    return power;
}

/// The power gain of the standard's two filters, which it gives for 48 kHz.
double kWeighting(double hertz) {
    const std::complex<double> z = std::polar(1.0, -2 * std::numbers::pi * hertz / 48000);
    const auto polynomial = [&](double a, double b, double c) { return a + z * (b + z * c); };
    return std::norm(polynomial(1.53512485958697, -2.69169618940638, 1.19839281085285) /
                     polynomial(1, -1.69065929318241, 0.73248077421585) * polynomial(1, -2, 1) /
                     polynomial(1, -1.99004745483398, 0.99007225036621));
}

} // namespace

double diffuseLoudness(const Ambinaural& filters) {
    constexpr int kStepHertz = 10;
    const Fft fft(filters.sampleRate / kStepHertz);
    std::vector<double> power(fft.size() / 2);
    for (const AudioBuffer* ear : {&filters.left, filters.isSymmetric() ? &filters.left : &filters.right}) {
        for (int acn = 0; acn < ear->channels(); ++acn) {
            std::ranges::transform(
                power, powerOf(ear->channel(acn), fft), power.begin(),
                [&](double sum, double more) { return sum + more / (2 * (2 * orderOfChannel(acn) + 1)); });
        }
    }
    double heard = 1e-30;
    double given = 0;
    for (int bin = 20 / kStepHertz; bin < std::min(20'000 / kStepHertz, fft.size() / 2); ++bin) {
        const double weight = kWeighting(bin * kStepHertz) / bin;
        heard += weight * power[bin];
        given += weight;
    }
    return 10 * std::log10(heard / given);
}

std::array<std::vector<double>, 2> powerFrom(const Direction& direction, const Ambinaural& filters,
                                             int binHertz) {
    const Fft fft(filters.sampleRate / binHertz);
    const Ambinaural both = filters.withBothEars();
    const auto gains = harmonics(filters.order, direction.unitVector());
    AudioBuffer responses(2, filters.taps());
    for (int acn = 0; acn < both.left.channels(); ++acn) {
        addScaled(both.left.channel(acn), static_cast<float>(gains.at(acn)), responses.channel(0));
        addScaled(both.right.channel(acn), static_cast<float>(gains.at(acn)), responses.channel(1));
    }
    return {powerOf(responses.channel(0), fft), powerOf(responses.channel(1), fft)};
}

} // namespace periphon
