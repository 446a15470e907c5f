// What an ambinaural does to sound, worked out from its filters.
#pragma once

#include "engine/decode/ambinaural.h"
#include "engine/sphere/direction.h"

#include <array>

namespace periphon {

/// Both ears' gain in decibels for pink noise from all round, weighted as loudness is (ITU-R BS.1770).
double diffuseLoudness(const Ambinaural& filters);

/// The left and right ear's power gain for a source in one direction, in bins of `binHertz` from 0.
std::array<std::vector<double>, 2> powerFrom(const Direction& direction, const Ambinaural& filters,
                                             int binHertz);

} // namespace periphon
