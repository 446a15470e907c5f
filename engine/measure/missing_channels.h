// TBE and mixed-order FuMa lack some channels of their higher orders. Those are no evidence of silence in any
// direction. A rotation spreads the gap over its whole order, so it is found in the signal and not by a list.
#pragma once

#include "engine/measure/source_fit.h"

namespace periphon {

using Steering = std::array<float, kRadarChannels>;

/// Orthonormal combinations of the channels of order `n` that hold nothing at all. The order must hold
/// something.
std::vector<Steering> emptyCombinationsIn(const Covariance& covariance, int n);

/// The two sources of a band, if its first order, which no such format lacks, holds just two that are
/// unrelated. Empty otherwise.
std::vector<Arrival> twoSourcesOfFirstOrder(const Covariance& covariance);

} // namespace periphon
