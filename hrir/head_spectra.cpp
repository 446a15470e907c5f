#include "hrir/head_spectra.h"

#include "engine/dsp/fade.h"

namespace periphon {
namespace {

// The time kept before the onset. A response longer than the transform is truncated.
constexpr double kLeadSeconds = 0.003;

/// The mean time at which the responses first reach half their peak, in samples.
double commonDelay(const MeasuredHead& head) {
    double sum = 0;
    for (int ear = 0; ear < 2; ++ear) {
        for (int index = 0; index < std::ssize(head.directions); ++index) {
            const std::span<const float> response = head.ears.at(ear).channel(index);
            const auto size = [](float sample) { return std::abs(sample); };
            const float peak = std::abs(std::ranges::max(response, {}, size));
            const auto onset =
                std::ranges::find_if(response, [&](float sample) { return size(sample) >= peak / 2; });
            sum += static_cast<double>(onset - response.begin()) + head.delays.at(ear)[index];
        }
    }
    return sum / (2.0 * static_cast<double>(head.directions.size()));
}

} // namespace

void scale(AudioBuffer& rows, Complex factor) {
    for (int ear = 0; ear < 2; ++ear) {
        for (int index = 0; index < rows.frames(); ++index) {
            setValue(rows, ear, index, valueOf(rows, ear, index) * factor);
        }
    }
}

Complex delayAt(int bin, double seconds) {
    return Complex(std::polar(1.0, -2 * std::numbers::pi * bin * kBinHertz * seconds));
}

BinRows spectraOf(const MeasuredHead& head, const std::vector<int>& measurements, int bins) {
    const Fft fft(head.sampleRate / kBinHertz);
    const double common = commonDelay(head);
    BinRows spectra(bins, AudioBuffer(4, static_cast<int>(measurements.size())));
    Spectrum response(fft.size());
    Spectrum spectrum(fft.size());
    for (int index = 0; index < std::ssize(measurements); ++index) {
        for (int ear = 0; ear < 2; ++ear) {
            const double onset = common - head.delays.at(ear)[measurements[index]];
            const std::span<const float> all = head.ears.at(ear).channel(measurements[index]);
            const auto first = static_cast<int>(
                std::clamp<double>(onset - kLeadSeconds * head.sampleRate, 0, std::ssize(all)));
            const std::span<const float> taps = all.subspan(first);
            for (int tap = 0; tap < fft.size(); ++tap) {
                response[tap] =
                    tap < std::ssize(taps)
                        ? taps[tap] * smoothStep(std::min(1.0F, 4.0F * static_cast<float>(fft.size() - tap) /
                                                                    static_cast<float>(fft.size())))
                        : 0;
            }
            fft.forward(response.data(), spectrum.data());
            const std::complex<double> step =
                std::polar(1.0, 2 * std::numbers::pi * (onset - first) / fft.size());
            std::complex<double> advance = 1;
            for (int bin = 0; bin < bins; ++bin, advance *= step) {
                setValue(spectra[bin], ear, index, spectrum[bin] * Complex(advance));
            }
        }
    }
    return spectra;
}

} // namespace periphon
