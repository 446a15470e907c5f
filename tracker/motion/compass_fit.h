#pragma once

#include "tracker/motion/calibration.h"

#include <vector>

namespace periphon {

struct FieldSample {
    Vector3 field;
    Vector3 up; ///< in the sensor's axes
};

struct CompassFit {
    static constexpr int kCells = 48;

    FieldCorrection correction;
    /// Which of `evenDirections(kCells)` the field has pointed along.
    std::vector<bool> covered = std::vector<bool>(kCells);
    double scatter = 1; ///< about the sphere, as a share of its radius

    double coverage() const;
};

/// The ellipsoid that the samples lie on. The MPU9250's compass has other axes than its gyro, and not every
/// sketch mends that; the axes are taken in which the field keeps its angle to the vertical.
CompassFit fitCompass(const std::vector<FieldSample>& samples);

} // namespace periphon
