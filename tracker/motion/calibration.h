#pragma once

#include "engine/sphere/orientation.h"

namespace periphon {

/// Puts a compass's readings on a sphere about the origin, in the gyro's axes.
struct FieldCorrection {
    Vector3 centre;
    std::array<Vector3, 3> rows{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

    Vector3 apply(const Vector3& field) const {
        const Vector3 centred = field - centre;
        return {rows[0].dot(centred), rows[1].dot(centred), rows[2].dot(centred)};
    }
    bool operator==(const FieldCorrection&) const = default;
};

/// What is known of one device.
struct Calibration {
    std::optional<Orientation> mounting; ///< from the head's axes to the sensor's
    Vector3 gyroBias;
    std::optional<FieldCorrection> compass;
    std::array<bool, 3> inverted{}; ///< yaw, pitch and roll

    bool operator==(const Calibration&) const = default;
};

} // namespace periphon
