#pragma once

#include "engine/sphere/direction.h"

#include <array>
#include <optional>

namespace periphon {

struct Pose;

/// A rotation, held as a unit quaternion. As a head's pose it carries the head's axes into the world's.
class Orientation {
public:
    Orientation() = default;
    /// Yaw + turns left, pitch + looks up, roll + lowers the right ear; in that order, about the head's axes.
    static Orientation fromAngles(Degrees yaw, Degrees pitch = {}, Degrees roll = {});
    static Orientation facing(const Direction& direction) {
        return fromAngles(direction.azimuth, direction.elevation);
    }

    /// Hamilton's. Nothing unless its length is near 1, as rounding leaves it.
    static std::optional<Orientation> fromQuaternion(double w, double x, double y, double z);
    /// Right-handed about the vector, by its length in radians.
    static Orientation fromTurn(const Vector3& turn);
    /// The shortest turn from one unit vector to another.
    static Orientation between(const Vector3& from, const Vector3& to);

    /// w, x, y, z
    std::array<double, 4> quaternion() const {
        return {coefficients_[3], coefficients_[0], coefficients_[1], coefficients_[2]};
    }
    /// The shorter way round.
    Vector3 turn() const;
    Pose angles() const;
    /// `inner` is about the axes that this one has turned.
    Orientation operator*(const Orientation& inner) const;
    Orientation inverse() const;
    Vector3 apply(const Vector3& vector) const;
    /// Row after row.
    std::array<float, 9> matrix() const;

    bool operator==(const Orientation&) const = default;

private:
    using Coefficients = std::array<double, 4>; // x, y, z, w
    explicit Orientation(const Coefficients& coefficients) : coefficients_(coefficients) {}

    Coefficients coefficients_{0, 0, 0, 1};
};

/// With the signs of a listener's head.
struct Pose {
    Degrees yaw;
    Degrees pitch;
    Degrees roll;

    Orientation orientation() const { return Orientation::fromAngles(yaw, pitch, roll); }
    bool operator==(const Pose&) const = default;
};

} // namespace periphon
