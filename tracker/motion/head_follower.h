#pragma once

#include "tracker/motion/calibrator.h"
#include "tracker/motion/fusion.h"
#include "tracker/motion/predictor.h"
#include "tracker/motion/vital_signs.h"

#include <functional>
#include <span>

namespace periphon {

/// From a tracker's readings to the head: fusion where it is needed, inversion, mounting and centre, then
/// prediction.
class HeadFollower {
public:
    /// With `centresItself`, the first heading becomes the front. That suits a bare sensor, whose heading is
    /// arbitrary.
    HeadFollower(const Calibration& calibration, bool centresItself);

    /// Readings that came together. `report` gets each pose as the tracker gives it, after any inversion.
    void take(std::span<const TrackerSample> readings, Clock::time_point now,
              const std::function<void(const Orientation&)>& report = {});
    /// Where the head points now becomes the front, and level.
    void recentre(Clock::time_point now);
    /// Restarts the fusion with this calibration, and ends any calibration in progress.
    void setCalibration(const Calibration& calibration);

    void beginCalibrating(bool hasOwnCompassRoutine);
    /// Null unless it is calibrating.
    Calibrator* calibrator() { return calibrator_ ? &*calibrator_ : nullptr; }

    const HeadMotion& motion() const { return motion_; }
    const Calibration& calibration() const { return calibration_; }
    const VitalSigns& signs() const { return signs_; }
    void forgetSigns() { signs_ = {}; }
    /// Whether raw readings come with a field, which is used only once it has been calibrated.
    bool hasRawCompass() const { return hasRawCompass_; }
    bool isFieldDisturbed() const { return fusion_.isFieldDisturbed(); }

private:
    Orientation sensorPose(const TrackerSample& reading, double step);
    void calibrate(const TrackerSample& reading, double step);
    Orientation mounted() const;
    Orientation head() const { return heading_.inverse() * mounted() * tilt_.inverse(); }
    void centre(bool levels);

    Calibration calibration_;
    bool centresItself_;
    bool centrePending_;
    Fusion fusion_;
    std::optional<double> sensorSeconds_;
    bool hasRawCompass_ = false;
    std::optional<Orientation> sensor_;
    Orientation heading_;
    Orientation tilt_;
    Predictor predictor_;
    HeadMotion motion_;
    VitalSigns signs_;
    std::optional<Calibrator> calibrator_;
};

} // namespace periphon
