#include "tracker/motion/fusion.h"

#include <algorithm>

namespace periphon {
namespace {

constexpr double kGravitySeconds = 3.0;
constexpr double kNorthSeconds = 9.0;
constexpr double kBiasInMotionSeconds = 60.0;

constexpr double kRestSeconds = 1.5;
constexpr double kRestMemorySeconds = 10;
constexpr double kRestSpin = (1.5_deg).radians(); // a second, about its mean
constexpr double kRestAcceleration = 0.3;         // m/s2, about its mean
constexpr double kRestFieldShare = 0.04;
// The largest steady spin that counts as gyro bias, before the first rest and after it.
constexpr double kLargestBias = (5_deg).radians();
constexpr double kLargestBiasChange = (1_deg).radians();

constexpr double kStrengthShare = 0.1;
constexpr double kDipTolerance = (10_deg).radians();
constexpr double kCalmSeconds = 0.5;
constexpr double kNewPlaceSeconds = 20;
// A magnet that moves with the sensor gives a steady field only while both are still.
constexpr double kNewPlaceSpin = (20_deg).radians();

double shareOf(double step, double seconds) {
    return 1 - std::exp(-step / seconds);
}

void approach(Vector3& value, const Vector3& target, double share) {
    value = value + (target - value) * share;
}

} // namespace

void Fusion::SlowVector::add(const Vector3& input, double step) {
    age += step;
    if (age < kGravitySeconds) {
        approach(value, input, step / age);
        return;
    }
    const double rate = 2 * step / kGravitySeconds;
    slope = slope + (input - value - slope) * rate;
    value = value + slope * (rate / 2);
}

bool Fusion::FieldShape::isNear(const FieldShape& other) const {
    return std::abs(strength - other.strength) < kStrengthShare * other.strength &&
           std::abs(dip - other.dip) < kDipTolerance;
}

void Fusion::FieldShape::approach(const FieldShape& other, double share) {
    strength += share * (other.strength - strength);
    dip += share * (other.dip - dip);
}

Orientation Fusion::update(const RawSample& sample, const std::optional<Vector3>& field, double step) {
    step = std::clamp(step, 1e-5, kLongestStep);
    const std::optional<Vector3> real = field && field->length() > 0 ? field : std::nullopt;
    learnBiasAtRest(sample, real, step);
    const Vector3 turn = (sample.spin - bias_) * step;
    // A sample is the mean over its step, so it belongs to the pose halfway through.
    const Orientation halfway = carried_ * Orientation::fromTurn(turn * 0.5);
    carried_ = carried_ * Orientation::fromTurn(turn);
    level(halfway.apply(sample.acceleration), step);
    if (real) {
        const Vector3 levelField = (levelling_ * halfway).apply(*real);
        judgeField(levelField, turn.length() / step, step);
        findNorth(levelField, step);
    }
    return Orientation::fromTurn(kUp * heading_) * levelling_ * carried_;
}

void Fusion::learnBiasAtRest(const RawSample& sample, const std::optional<Vector3>& field, double step) {
    age_ += step;
    const double share = std::max(step / age_, shareOf(step, 0.1));
    approach(smoothSpin_, sample.spin, share);
    approach(smoothAcceleration_, sample.acceleration, share);
    approach(smoothField_, field.value_or(smoothField_), share);
    if ((smoothSpin_ - rest_.spin).length() > kRestSpin ||
        (smoothAcceleration_ - rest_.acceleration).length() > kRestAcceleration ||
        (smoothField_ - rest_.field).length() > kRestFieldShare * smoothField_.length()) {
        rest_.seconds = 0;
    }
    rest_.seconds += step;
    const double meanShare = step / std::min(rest_.seconds, kRestMemorySeconds);
    approach(rest_.spin, smoothSpin_, meanShare);
    approach(rest_.acceleration, smoothAcceleration_, meanShare);
    approach(rest_.field, smoothField_, meanShare);
    if (rest_.seconds > kRestSeconds &&
        (rest_.spin - bias_).length() < (hasRested_ ? kLargestBiasChange : kLargestBias)) {
        approach(bias_, rest_.spin, hasRested_ ? shareOf(step, kRestSeconds) : 1);
        hasRested_ = true;
    }
}

void Fusion::level(const Vector3& acceleration, double step) {
    gravity_.add(acceleration, step);
    const Orientation pose = levelling_ * carried_;
    axes_[0].add(pose.apply({1, 0, 0}), step);
    axes_[1].add(pose.apply({0, 1, 0}), step);
    axes_[2].add(pose.apply(kUp), step);
    if (gravity_.value.length() == 0) {
        return;
    }
    const Orientation correction = Orientation::between(levelling_.apply(gravity_.value).normalised(), kUp);
    levelling_ = correction * levelling_;
    // A tilt that keeps needing the same correction is the gyro's bias.
    if (gravity_.age > 2 * kGravitySeconds && rest_.seconds < kRestSeconds) {
        const Vector3 tilt = correction.turn();
        bias_ =
            bias_ - Vector3{axes_[0].value.dot(tilt), axes_[1].value.dot(tilt), axes_[2].value.dot(tilt)} *
                        (1 / kBiasInMotionSeconds);
    }
}

void Fusion::judgeField(const Vector3& field, double spin, double step) {
    const bool isFirst = trusted_.strength == 0;
    shape_.approach({field.length(), Direction::of(field).elevation.radians()},
                    isFirst ? 1 : shareOf(step, 0.05));
    if (northSeconds_ < 1) {
        trusted_ = shape_;
        calmSeconds_ = kCalmSeconds;
    }
    calmSeconds_ = shape_.isNear(trusted_) ? calmSeconds_ + step : 0;
    disturbed_ = calmSeconds_ < kCalmSeconds;
    if (!disturbed_) {
        trusted_.approach(shape_, shareOf(step, kNewPlaceSeconds));
    }
    if (shape_.isNear(candidate_)) {
        candidate_.approach(shape_, shareOf(step, kNewPlaceSeconds));
        candidateSeconds_ += spin > kNewPlaceSpin ? step : 0;
    } else {
        candidate_ = shape_;
        candidateSeconds_ = 0;
    }
    if (disturbed_ && candidateSeconds_ > kNewPlaceSeconds) {
        trusted_ = candidate_;
    }
}

void Fusion::findNorth(const Vector3& field, double step) {
    if (disturbed_) {
        return;
    }
    northSeconds_ += step;
    const double error = std::remainder(std::atan2(field.x, field.y) - heading_, 2 * std::numbers::pi);
    heading_ = std::remainder(heading_ + error * step / std::min(northSeconds_, kNorthSeconds),
                              2 * std::numbers::pi);
}

} // namespace periphon
