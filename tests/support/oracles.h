// Slow, plain forms of what the engine does fast. They share no code with it.
#pragma once

#include "engine/sphere/direction.h"
#include "tests/support/signals.h"

namespace periphon::test {

/// From the definition, by the standard library's Legendre functions.
double textbookHarmonic(int acn, const Direction& direction);
AudioBuffer encode(std::span<const float> mono, const Direction& direction, int order);

/// Where a listener with this yaw, pitch and roll hears a source, by three plane rotations.
Direction asHeard(const Direction& source, double yaw, double pitch, double roll);

/// Along the great circle.
double degreesApart(const Direction& a, const Direction& b);

/// Direct convolution of each channel with its filter, summed, as long as the input.
Samples convolveAndSum(ConstAudioView in, ConstAudioView filters);
/// The same for both ears of a symmetric head.
AudioBuffer throughSymmetricHead(ConstAudioView field, ConstAudioView leftFilters);

} // namespace periphon::test
