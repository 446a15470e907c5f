// Explains one frequency band of a field as a few plane waves in diffuse sound. In N3D a diffuse field has
// the same power in all channels and no correlation, so this is a maximum-likelihood fit in white noise, made
// by alternating projection (Ziskind and Wax, 1988).
#pragma once

#include "engine/sphere/harmonics.h"

#include <vector>

namespace periphon {

constexpr int kHighestRadarOrder = 3;
constexpr int kRadarChannels = channelsOfOrder(kHighestRadarOrder);

/// The real part of the mean products of N3D channels. Those above the field's order are zero.
using Covariance = std::array<std::array<float, kRadarChannels>, kRadarChannels>;

struct Arrival {
    Vector3 direction;
    double power = 0; ///< its contribution to W
};

/// `observations` is how many independent samples `covariance` rests on: with fewer, a source must stand out
/// more to be accepted.
void fitSources(const Covariance& covariance, double observations, std::vector<Arrival>& arrivals);

} // namespace periphon
