#pragma once

#include "tracker/motion/course_finder.h"

namespace periphon {

/// Bridges the gaps between readings that come slowly or in bursts, and predicts the motion after them.
class Predictor {
public:
    /// `pose` is the last of `readings` that came together. `period` is the seconds between two of them at
    /// the source.
    const HeadMotion& update(const Orientation& pose, int readings, double period, Clock::time_point now);
    /// For a change that the head did not make, such as re-centring. No motion is predicted from it.
    const HeadMotion& jumpTo(const Orientation& pose, Clock::time_point now);

private:
    HeadMotion motion_;
    CourseFinder courseFinder_;
    Vector3 spin_;
    double gap_ = 0; // the recent longest wait between readings, in seconds
};

} // namespace periphon
