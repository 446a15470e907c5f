#pragma once

#include "hrir/head_spectra.h"

namespace periphon {

/// Takes out, with the least delay, the colour that all directions share: the ear canal's and the measuring
/// loudspeaker's. Returns what each bin was multiplied by.
Spectrum equaliseDiffuseField(BinRows& solutions);

/// Below 200 Hz the measuring loudspeaker rolls off, but a real head does not. This gives that range a flat
/// response, and keeps the differences between the ears.
void synthesiseBass(BinRows& solutions);

} // namespace periphon
