#pragma once

#include "engine/sphere/direction.h"

#include <array>

namespace periphon {

/// A rotation, held as a unit quaternion. As a head's pose it carries the head's axes into the world's.
class Orientation {
public:
    Orientation() = default;
    /// Yaw + turns left, pitch + looks up, roll + lowers the right ear; in that order, about the head's axes.
    static Orientation fromAngles(Degrees yaw, Degrees pitch = {}, Degrees roll = {});
    static Orientation facing(const Direction& direction) {
        return fromAngles(direction.azimuth, direction.elevation);
    }

    Orientation inverse() const;
    Vector3 apply(const Vector3& vector) const;
    /// Row after row.
    std::array<float, 9> matrix() const;
    /// `target`, or as far as `maxStep` goes along the shortest way there.
    Orientation towards(const Orientation& target, Degrees maxStep) const;

    bool operator==(const Orientation&) const = default;

private:
    using Coefficients = std::array<double, 4>; // x, y, z, w
    explicit Orientation(const Coefficients& coefficients) : coefficients_(coefficients) {}

    Coefficients coefficients_{0, 0, 0, 1};
};

} // namespace periphon
