// YouTube's own filters: the SADIE KU100 head (University of York) as Google publishes it in Omnitone,
// under the Apache License 2.0.
#pragma once

#include "engine/decode/ambinaural.h"

namespace periphon {

constexpr int kYoutubeMaxOrder = 3;

/// False if the program was built without the filters.
bool hasYoutubeHead();
/// Exactly as published at 48 kHz, and resampled for any other rate. Throws InputError.
Ambinaural youtubeAmbinaural(int order, int sampleRate);
/// With the top cut off, as the coding of its stream does.
Ambinaural withStreamCut(const Ambinaural& symmetric);

} // namespace periphon
