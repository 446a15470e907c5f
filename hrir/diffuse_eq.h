#pragma once

#include "hrir/head_spectra.h"

namespace periphon {

/// The mean power over all directions and both ears.
double diffusePower(const AudioBuffer& coefficients);

/// Takes out, with the least delay, the colour that all directions share: the ear canal's and the measuring
/// loudspeaker's. Returns what each bin was multiplied by.
Spectrum equaliseDiffuseField(BinRows& solutions);

/// Below 200 Hz a measuring loudspeaker gives out, but a head lets all through. This gives that range a flat
/// response, and keeps the differences between the ears.
void synthesiseBass(BinRows& solutions);

} // namespace periphon
