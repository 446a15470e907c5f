// Other makers' axes, as ours.
#pragma once

#include "tracker/motion/reading.h"

namespace periphon {

constexpr double kGravity = 9.80665; ///< m/s2

/// Right-handed turns about Z, Y and X, in degrees: so a positive pitch looks down.
inline Orientation fromZyx(double yaw, double pitch, double roll) {
    return Orientation::fromAngles(Degrees(yaw), Degrees(-pitch), Degrees(roll));
}

/// Of a sensor with X to the right, Y forward and Z up.
inline std::optional<Orientation> fromRightForwardUp(double w, double x, double y, double z) {
    return Orientation::fromQuaternion(w, y, -x, z);
}

inline bool areAngles(double a, double b, double c) {
    constexpr double kMostDegrees = 1e6; // some trackers count whole turns
    return std::abs(a) < kMostDegrees && std::abs(b) < kMostDegrees && std::abs(c) < kMostDegrees;
}

} // namespace periphon
