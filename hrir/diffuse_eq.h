#pragma once

#include "engine/decode/ambinaural.h"

namespace periphon {

/// Takes out the colour that all directions share (the ear canal's and the measuring loudspeaker's), by
/// the minimum-phase inverse of the power average. Differences between directions and ears are kept.
/// The filters must be two-eared.
void equaliseDiffuseField(Ambinaural& filters);

} // namespace periphon
