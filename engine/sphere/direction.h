// Axes are ISO 2631's: X front, Y left, Z up. Azimuth grows to the left, elevation upwards.
#pragma once

#include <cmath>
#include <numbers>

namespace periphon {

constexpr double kSoundMetresASecond = 343;

class Degrees {
public:
    constexpr Degrees() = default;
    constexpr explicit Degrees(double value) : value_(value) {}
    static constexpr Degrees fromRadians(double radians) { return Degrees(radians * 180 / std::numbers::pi); }

    constexpr double value() const { return value_; }
    constexpr double radians() const { return value_ * std::numbers::pi / 180; }
    /// The same angle within -180 to 180.
    Degrees wrapped() const { return Degrees(std::remainder(value_, 360.0)); }

    constexpr Degrees operator-() const { return Degrees(-value_); }
    constexpr Degrees operator+(Degrees other) const { return Degrees(value_ + other.value_); }
    constexpr Degrees operator-(Degrees other) const { return Degrees(value_ - other.value_); }
    constexpr Degrees operator*(double factor) const { return Degrees(value_ * factor); }
    constexpr bool operator==(const Degrees&) const = default;
    constexpr bool operator<(Degrees other) const { return value_ < other.value_; }

private:
    double value_ = 0;
};

constexpr Degrees operator""_deg(unsigned long long value) {
    return Degrees(static_cast<double>(value));
}
constexpr Degrees operator""_deg(long double value) {
    return Degrees(static_cast<double>(value));
}

struct Vector3 {
    double x = 0;
    double y = 0;
    double z = 0;

    constexpr double dot(const Vector3& other) const { return x * other.x + y * other.y + z * other.z; }
    constexpr Vector3 cross(const Vector3& other) const {
        return {y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x};
    }
    double length() const { return std::sqrt(dot(*this)); }
    Vector3 normalised() const { return {x / length(), y / length(), z / length()}; }

    constexpr Vector3 operator+(const Vector3& other) const {
        return {x + other.x, y + other.y, z + other.z};
    }
    constexpr Vector3 operator-(const Vector3& other) const {
        return {x - other.x, y - other.y, z - other.z};
    }
    constexpr Vector3 operator*(double factor) const { return {x * factor, y * factor, z * factor}; }
    constexpr bool operator==(const Vector3&) const = default;
};

constexpr Vector3 kUp{0, 0, 1};

struct Direction {
    Degrees azimuth;
    Degrees elevation;

    static Direction of(const Vector3& v) {
        return {Degrees::fromRadians(std::atan2(v.y, v.x)),
                Degrees::fromRadians(std::atan2(v.z, std::hypot(v.x, v.y)))};
    }
    Vector3 unitVector() const {
        const double level = std::cos(elevation.radians());
        return {std::cos(azimuth.radians()) * level, std::sin(azimuth.radians()) * level,
                std::sin(elevation.radians())};
    }
    bool operator==(const Direction&) const = default;
};

inline Degrees angleBetween(const Direction& a, const Direction& b) {
    return Degrees::fromRadians(
        std::acos(std::fmin(1.0, std::fmax(-1.0, a.unitVector().dot(b.unitVector())))));
}

} // namespace periphon
