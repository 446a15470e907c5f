#include "engine/sphere/orientation.h"

#include <Eigen/Geometry>

namespace periphon {
namespace {

Eigen::Quaterniond quaternion(const std::array<double, 4>& coefficients) {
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

Orientation Orientation::inverse() const {
    return Orientation(coefficientsOf(quaternion(coefficients_).conjugate()));
}

Vector3 Orientation::apply(const Vector3& vector) const {
    const Eigen::Vector3d turned = quaternion(coefficients_) * Eigen::Vector3d(vector.x, vector.y, vector.z);
    return {turned.x(), turned.y(), turned.z()};
}

std::array<float, 9> Orientation::matrix() const {
    std::array<float, 9> rows{};
    Eigen::Map<Eigen::Matrix<float, 3, 3, Eigen::RowMajor>>(rows.data()) =
        quaternion(coefficients_).toRotationMatrix().cast<float>();
    return rows;
}

Orientation Orientation::towards(const Orientation& target, Degrees maxStep) const {
    const Eigen::Quaterniond from = quaternion(coefficients_);
    const Eigen::Quaterniond to = quaternion(target.coefficients_);
    const double cosineOfHalf = std::abs(from.dot(to));
    if (cosineOfHalf >= std::cos(maxStep.radians() / 2)) {
        return target;
    }
    const double share = maxStep.radians() / (2 * std::acos(cosineOfHalf));
    return Orientation(coefficientsOf(from.slerp(share, to).normalized()));
}

} // namespace periphon
