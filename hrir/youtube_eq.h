#pragma once

#include "engine/dsp/audio_buffer.h"

namespace periphon {

/// The minimum-phase inverse of the power that YouTube's head passes, over all directions, for a field of
/// this order: one filter held flat above 16 kHz, and one above 21.8 kHz. They leave K-weighted pink noise
/// about as loud as it was. Empty if the program was built without that head.
AudioBuffer youtubeEqFilters(int order, int sampleRate);

} // namespace periphon
