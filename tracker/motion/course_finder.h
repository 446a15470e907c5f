#pragma once

#include "engine/playback/head_motion.h"

#include <deque>

namespace periphon {

/// Works out a head's speed and acceleration from its poses alone, and scales both towards zero where they
/// are close to the tracker's noise.
class CourseFinder {
public:
    /// `seconds` have passed at the source since the pose before. The course's `lag` is left to the caller.
    HeadMotion::Course update(const Orientation& pose, double seconds, Clock::time_point now);
    /// Forgets the poses so far, but not how noisy they were.
    void restart(const Orientation& pose, Clock::time_point now);

private:
    struct Past {
        Orientation pose;
        double seconds; ///< by the source's count
    };
    /// The mean spin over some poses, about the axes of the newest.
    struct Stretch {
        Vector3 spin;
        double seconds;
        std::size_t start;
    };

    std::optional<Stretch> stretchUpTo(std::size_t end) const;
    void learnNoise();

    std::deque<Past> past_;
    Clock::time_point measuredAt_;
    double noise_ = 0; // radians, in one pose
    int noiseReadings_ = 0;
};

} // namespace periphon
