#pragma once

#include "engine/sphere/orientation.h"

namespace periphon {

/// In the sensor's axes.
struct RawSample {
    Vector3 spin;                  ///< radians a second
    Vector3 acceleration;          ///< m/s2; up, at rest
    std::optional<double> seconds; ///< by the sensor's own clock
};

/// One report of a tracker: a pose, or a raw sample for the fusion.
struct TrackerSample {
    std::optional<Orientation> pose; ///< from the sensor's axes to the world's, where Z is up
    std::optional<RawSample> raw;
    std::optional<Vector3> field; ///< magnetic, in any unit
    std::optional<double> volts;
};

} // namespace periphon
