#include "engine/sphere/orientation.h"

#include <Eigen/Geometry>

namespace periphon {
namespace {

Eigen::Quaterniond asEigen(const std::array<double, 4>& coefficients) {
    return Eigen::Quaterniond(coefficients.data());
}

std::array<double, 4> coefficientsOf(const Eigen::Quaterniond& q) {
    return {q.x(), q.y(), q.z(), q.w()};
}

} // namespace

Orientation Orientation::fromAngles(Degrees yaw, Degrees pitch, Degrees roll) {
    // A right-handed turn about Y looks down, hence the minus.
    return Orientation(coefficientsOf(Eigen::AngleAxisd(yaw.radians(), Eigen::Vector3d::UnitZ()) *
                                      Eigen::AngleAxisd(-pitch.radians(), Eigen::Vector3d::UnitY()) *
                                      Eigen::AngleAxisd(roll.radians(), Eigen::Vector3d::UnitX())));
}

std::optional<Orientation> Orientation::fromQuaternion(double w, double x, double y, double z) {
    const Eigen::Quaterniond q(w, x, y, z);
    return std::abs(q.norm() - 1) < 0.1 ? std::optional(Orientation(coefficientsOf(q.normalized())))
                                        : std::nullopt;
}

Orientation Orientation::fromTurn(const Vector3& turn) {
    const double angle = turn.length();
    const Vector3 half = turn * (angle > 0 ? std::sin(angle / 2) / angle : 0);
    return Orientation({half.x, half.y, half.z, std::cos(angle / 2)});
}

Orientation Orientation::between(const Vector3& from, const Vector3& to) {
    const Vector3 normal = from.cross(to);
    // Between opposites, any axis across them will do.
    const Vector3 axis =
        normal.length() > 1e-12 ? normal : from.cross(std::abs(from.y) < 0.9 ? Vector3{0, 1, 0} : kUp);
    return fromTurn(axis.normalised() * std::atan2(normal.length(), from.dot(to)));
}

Vector3 Orientation::turn() const {
    const auto [w, x, y, z] = quaternion();
    const Vector3 half{x, y, z};
    const double sine = half.length();
    return half * (sine > 0 ? std::copysign(2 * std::atan2(sine, std::abs(w)) / sine, w) : 0);
}

Pose Orientation::angles() const {
    const Vector3 nose = apply({1, 0, 0});
    const Vector3 leftEar = apply({0, 1, 0});
    const Direction look = Direction::of(nose);
    if (std::hypot(nose.x, nose.y) < 1e-7) { // yaw and roll are then one turn
        return {Degrees::fromRadians(std::atan2(-leftEar.x, leftEar.y)), look.elevation, {}};
    }
    return {look.azimuth, look.elevation, Degrees::fromRadians(std::atan2(leftEar.z, apply(kUp).z))};
}

Orientation Orientation::operator*(const Orientation& inner) const {
    return Orientation(coefficientsOf((asEigen(coefficients_) * asEigen(inner.coefficients_)).normalized()));
}

Orientation Orientation::inverse() const {
    return Orientation(coefficientsOf(asEigen(coefficients_).conjugate()));
}

Vector3 Orientation::apply(const Vector3& vector) const {
    const Eigen::Vector3d turned = asEigen(coefficients_) * Eigen::Vector3d(vector.x, vector.y, vector.z);
    return {turned.x(), turned.y(), turned.z()};
}

std::array<float, 9> Orientation::matrix() const {
    std::array<float, 9> rows{};
    Eigen::Map<Eigen::Matrix<float, 3, 3, Eigen::RowMajor>>(rows.data()) =
        asEigen(coefficients_).toRotationMatrix().cast<float>();
    return rows;
}

} // namespace periphon
