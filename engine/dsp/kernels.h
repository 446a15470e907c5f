// The inner loops, compiled for several vector units; the best is chosen at run time.
// All are safe on the audio thread, and none needs aligned memory.
#pragma once

#include "engine/dsp/audio_buffer.h"

#include <array>
#include <complex>

namespace periphon::kernels {

using Complex = std::complex<float>;

/// Spectra given to `sumProducts` have a multiple of this many bins.
constexpr int kBinMultiple = 32;

/// out[r][t] = sum over c of matrix[r][c] in[c][t]
void mix(ConstAudioView matrix, ConstAudioView in, AudioView out);

/// As `mix`, where the matrix at frame t is the sum over k of weights[k][t] matrices[k].
/// The three matrices have the same stride.
void mixBlended(const std::array<ConstAudioView, 3>& matrices, ConstAudioView weights, ConstAudioView in,
                AudioView out);

/// out[t] = real[t] + i imaginary[t]
void packComplex(std::span<const float> real, const float* imaginary, Complex* out);

/// sums[o][b] = sum over k of spectra[k][b] filter(k, o, b), for one or two outputs o.
/// `filters` is laid out in the order of reading: see `filterIndex`.
void sumProducts(std::span<const Complex* const> spectra, const Complex* filters, int bins,
                 std::span<Complex* const> sums);

constexpr std::size_t filterIndex(std::size_t term, std::size_t terms, std::size_t output,
                                  std::size_t outputs, std::size_t bin) {
    return ((bin / kBinMultiple * terms + term) * outputs + output) * kBinMultiple + bin % kBinMultiple;
}

/// The vector unit in use, such as "AVX2".
const char* vectorUnitName();

} // namespace periphon::kernels
