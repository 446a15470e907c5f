#pragma once

#include "engine/sphere/orientation.h"
#include "tests/support/tracker_packets.h"

namespace periphon::test {

inline Quat quatOf(const Orientation& pose) {
    const auto [w, x, y, z] = pose.quaternion();
    return {w, x, y, z};
}

} // namespace periphon::test
