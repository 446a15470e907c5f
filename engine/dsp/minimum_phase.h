#pragma once

#include "engine/dsp/fft.h"

#include <functional>

namespace periphon {

/// The spectrum, in `size` bins round the whole circle, with these gains and the least delay.
/// `decibelsAt` is asked for the bins from 0 to `size` / 2.
Spectrum minimumPhaseSpectrum(int size, const std::function<double(int bin)>& decibelsAt);
/// The same as a filter of `taps`, for gains by frequency.
AudioBuffer minimumPhaseFilter(int taps, int sampleRate,
                               const std::function<double(double hertz)>& decibelsAt);

} // namespace periphon
