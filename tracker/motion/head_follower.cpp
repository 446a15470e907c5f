#include "tracker/motion/head_follower.h"

#include <utility>

namespace periphon {

HeadFollower::HeadFollower(const Calibration& calibration, bool centresItself)
    : calibration_(calibration), centresItself_(centresItself), centrePending_(centresItself),
      fusion_(calibration.gyroBias) {}

void HeadFollower::take(std::span<const TrackerSample> readings, Clock::time_point now,
                        const std::function<void(const Orientation&)>& report) {
    constexpr double kUsualPeriod = 0.01;
    if (readings.empty()) {
        return;
    }
    for (const TrackerSample& reading : readings) {
        // Arrival times are bursty, so the step is the sensor's own, or else the mean.
        double step = signs_.period() > 0 ? signs_.period() : kUsualPeriod;
        const std::optional<double> seconds = reading.raw ? reading.raw->seconds : std::nullopt;
        if (const auto before = std::exchange(sensorSeconds_, seconds);
            before && seconds && *seconds > *before) {
            step = std::min(*seconds - *before, Fusion::kLongestStep);
        }
        sensor_ = sensorPose(reading, step);
        if (reading.volts) {
            signs_.measure(*reading.volts);
        }
        if (std::exchange(centrePending_, false)) {
            centre(false);
        }
        if (calibrator_) {
            calibrate(reading, step);
        }
        if (report) {
            report(*sensor_);
        }
    }
    const int count = static_cast<int>(readings.size());
    signs_.count(count, sensor_.value(), now);
    motion_ = predictor_.update(head(), count, signs_.period(), now);
}

void HeadFollower::calibrate(const TrackerSample& reading, double step) {
    const Calibrator::Step before = calibrator_->progress().step;
    calibrator_->take(reading, sensor_.value(), step);
    if (calibrator_->progress().step == before) {
        return;
    }
    if (before == Calibrator::Step::Still) {
        fusion_.setGyroBias(calibrator_->result().gyroBias);
        centre(true);
    } else if (before == Calibrator::Step::Nod) {
        centre(false);
    }
}

Orientation HeadFollower::sensorPose(const TrackerSample& reading, double step) {
    hasRawCompass_ = !reading.pose && reading.field;
    // Beside a headphone's magnet, an uncalibrated compass would pull the heading further off than the gyro
    // drifts.
    const bool usesCompass = hasRawCompass_ && calibration_.compass && !calibrator_;
    const Orientation pose =
        reading.pose ? *reading.pose
                     : fusion_.update(reading.raw.value(),
                                      usesCompass ? std::optional(calibration_.compass->apply(*reading.field))
                                                  : std::nullopt,
                                      step);
    if (calibration_.inverted == Calibration().inverted) {
        return pose;
    }
    const auto sign = [&](int axis) { return calibration_.inverted.at(axis) ? -1 : 1; };
    const Pose angles = pose.angles();
    return Orientation::fromAngles(angles.yaw * sign(0), angles.pitch * sign(1), angles.roll * sign(2));
}

Orientation HeadFollower::mounted() const {
    const Calibration& known = calibrator_ ? calibrator_->result() : calibration_;
    return sensor_.value_or(Orientation()) * known.mounting.value_or(Orientation());
}

// The heading comes off in the world's axes and the tilt in the head's. Taking both off together would make a
// turn of the head, with a tracker that sits askew, tip the world.
void HeadFollower::centre(bool levels) {
    heading_ = Orientation::fromAngles(mounted().angles().yaw);
    tilt_ = heading_.inverse() * mounted();
    // Automatic centring keeps the tilt, since the headphones may be lying on a table. The exception is a
    // sensor that is upside down with no known mounting, which must have been attached that way.
    const bool mountingIsKnown = (calibrator_ ? calibrator_->result() : calibration_).mounting.has_value();
    if (!levels && (mountingIsKnown || tilt_.apply(kUp).z > -0.7)) {
        tilt_ = {};
    }
}

void HeadFollower::recentre(Clock::time_point now) {
    if (sensor_) {
        centre(true);
        motion_ = predictor_.jumpTo(head(), now);
    }
}

void HeadFollower::setCalibration(const Calibration& calibration) {
    calibration_ = calibration;
    calibrator_.reset();
    fusion_ = Fusion(calibration.gyroBias);
    heading_ = tilt_ = {};
    centrePending_ = centresItself_;
}

void HeadFollower::beginCalibrating(bool hasOwnCompassRoutine) {
    using enum Calibrator::Compass;
    calibrator_.emplace(calibration_, hasRawCompass_ ? Ours : hasOwnCompassRoutine ? ItsOwn : None);
}

} // namespace periphon
