#pragma once

#include "tracker/motion/compass_fit.h"
#include "tracker/motion/reading.h"

#include <string>

namespace periphon {

/// Learns a device's calibration in three steps, each of which ends by itself.
class Calibrator {
public:
    enum class Step { Still, Nod, Compass, Done };
    enum class Compass { None, Ours, ItsOwn };

    struct Progress {
        Step step = Step::Still;
        double share = 0;
        std::string complaint; ///< why the last try at this step was not good enough
        std::vector<bool> covered;
        Compass compass = Compass::None;
        bool compassIsGood = false;

        bool operator==(const Progress&) const = default;
    };

    Calibrator(const Calibration& before, Compass compass) : result_(before), progress_{.compass = compass} {}

    /// `pose` is the sensor's, and `step` the seconds since the last reading.
    void take(const TrackerSample& reading, const Orientation& pose, double step);
    /// Ends the compass step with what it has, which is kept only if it is good.
    void finishCompass();

    const Progress& progress() const { return progress_; }
    /// What has been learned so far, over what was known before.
    const Calibration& result() const { return result_; }

private:
    void holdStill(const TrackerSample& reading, const Orientation& pose, double step);
    void nod(const Orientation& pose, double step);
    void finishNods();
    void sweep(const TrackerSample& reading, const Orientation& pose, double step);
    void begin(Step step);

    Calibration result_;
    Progress progress_;
    double seconds_ = 0; // in this step, or since it last started over
    Orientation ahead_;
    Vector3 firstUp_;
    Vector3 spinSum_;
    int spinCount_ = 0;
    Vector3 deepest_; // the turn at the bottom of the nod that is under way
    std::vector<Vector3> nods_;
    std::vector<FieldSample> samples_;
    Orientation sampledAt_;
    CompassFit fit_;
};

} // namespace periphon
