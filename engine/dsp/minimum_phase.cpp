#include "engine/dsp/minimum_phase.h"

#include "engine/dsp/fade.h"

#include <bit>
#include <numbers>

namespace periphon {

// By folding the cepstrum onto its causal half.
Spectrum minimumPhaseSpectrum(int size, const std::function<double(int)>& decibelsAt) {
    const Fft fft(size);
    Spectrum spectrum(size);
    for (int bin = 0; bin <= size / 2; ++bin) {
        spectrum[bin] = spectrum[(size - bin) % size] =
            static_cast<float>(decibelsAt(bin) * std::numbers::ln10 / 20);
    }
    Spectrum cepstrum(size);
    fft.inverse(spectrum.data(), cepstrum.data());
    for (int index = 0; index < size; ++index) {
        const float fold = index == 0 || 2 * index == size ? 1.0F : (2 * index < size ? 2.0F : 0.0F);
        cepstrum[index] *= fold / static_cast<float>(size);
    }
    fft.forward(cepstrum.data(), spectrum.data());
    for (Complex& value : spectrum) {
        value = std::exp(value);
    }
    return spectrum;
}

AudioBuffer minimumPhaseFilter(int taps, int sampleRate, const std::function<double(double)>& decibelsAt) {
    const Fft fft(static_cast<int>(std::bit_ceil(8U * taps)));
    const Spectrum spectrum = minimumPhaseSpectrum(
        fft.size(), [&](int bin) { return decibelsAt(static_cast<double>(bin) * sampleRate / fft.size()); });
    Spectrum response(fft.size());
    fft.inverse(spectrum.data(), response.data());
    AudioBuffer filter(1, taps);
    for (int tap = 0; tap < taps; ++tap) {
        filter.channel(0)[tap] =
            response[tap].real() / static_cast<float>(fft.size()) *
            smoothStep(std::min(1.0F, 4.0F * static_cast<float>(taps - tap) / static_cast<float>(taps)));
    }
    return filter;
}

} // namespace periphon
