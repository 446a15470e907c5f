#pragma once

#include "engine/dsp/fft.h"

namespace periphon {

/// The minimum-phase filter that takes out the colour which all directions share (the ear canal's and
/// the measuring loudspeaker's). `power` is the mean over directions, in bins from 0 Hz to the top of
/// the band, and the result has the same bins.
Spectrum diffuseFieldCorrection(std::span<const double> power, double binHertz);

} // namespace periphon
