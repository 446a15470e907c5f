#pragma once

#include "engine/base/play_position.h"
#include "engine/sphere/orientation.h"

namespace periphon {

/// A tracker's last reading, and how to go on from it until the next. Turns are about the head's own axes.
struct HeadMotion {
    /// About the least that a listener can tell while the head moves, so a wrong guess is not heard.
    static constexpr Degrees kMostLead = 3_deg;

    /// How the head is expected to go on, past the next reading.
    struct Course {
        Clock::time_point from;   ///< the reading's time, without the jitter of its arrival
        Vector3 spin;             ///< radians a second
        Vector3 acceleration;     ///< radians a second, each second
        Vector3 lag;              ///< back to what the course before this one foresaw
        double oldestSeconds = 0; ///< how old the readings have grown of late, by the time that the next came
    };

    Orientation reading;
    Clock::time_point arrivedAt;
    Vector3 spin;           ///< radians a second
    double leadSeconds = 0; ///< by when the next reading is due
    Vector3 lag;            ///< from the reading back to what was being heard as it came
    double catchUpSeconds = 0;
    Course course;

    /// Comes to rest on the reading itself if no other follows.
    Orientation at(Clock::time_point time) const;
    /// Where the head will point `aheadSeconds` after `now`. It leads by no more than a neck needs to stop,
    /// and likewise comes to rest on the reading. Safe on the audio thread.
    Orientation predicted(Clock::time_point now, double aheadSeconds) const;
};

} // namespace periphon
