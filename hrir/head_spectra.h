// The design works bin by bin. What holds for one bin is four rows: the real and imaginary parts of the left
// ear, then of the right, over some directions or over the ambiX channels.
#pragma once

#include "engine/dsp/fft.h"
#include "hrir/measured_head.h"

namespace periphon {

/// Divides every usual rate, so a head's bins fall on the output's and nothing needs resampling.
constexpr int kBinHertz = 50;

using BinRows = std::vector<AudioBuffer>;

inline Complex valueOf(const AudioBuffer& rows, int ear, int index) {
    return {rows.channel(2 * ear)[index], rows.channel(2 * ear + 1)[index]};
}

inline void setValue(AudioBuffer& rows, int ear, int index, Complex value) {
    rows.channel(2 * ear)[index] = value.real();
    rows.channel(2 * ear + 1)[index] = value.imag();
}

void scale(AudioBuffer& rows, Complex factor);
Complex delayAt(int bin, double seconds);
/// The first `bins` of these measurements, without the delay that all share.
BinRows spectraOf(const MeasuredHead& head, const std::vector<int>& measurements, int bins);

} // namespace periphon
