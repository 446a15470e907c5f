#pragma once

#include "engine/play_position.h"
#include "engine/sphere/orientation.h"

#include <algorithm>

namespace periphon {

/// A tracker's last reading, and how to go on from it until the next. Turns are about the head's own axes.
struct HeadMotion {
    /// About the least that a listener can tell while the head moves, so a wrong guess is not heard.
    static constexpr Degrees kMostLead = 3_deg;

    Orientation reading;
    Clock::time_point arrivedAt;
    Vector3 spin;           ///< radians a second
    double leadSeconds = 0; ///< by when the next reading is due
    Vector3 lag;            ///< from the reading back to what was being heard as it came
    double catchUpSeconds = 0;

    /// Comes to rest on the reading itself if no other follows.
    Orientation at(Clock::time_point time) const {
        const double age = std::max(0.0, Seconds(time - arrivedAt).count());
        const auto left = [](double elapsed, double span) {
            return span > 0 ? std::clamp(1 - elapsed / span, 0.0, 1.0) : 0;
        };
        const double lead = std::min({age, leadSeconds, kMostLead.radians() / std::max(spin.length(), 1e-9)});
        return reading * Orientation::fromTurn(spin * (lead * left(age - 2 * leadSeconds, 2 * leadSeconds)) +
                                               lag * left(age, catchUpSeconds));
    }
};

} // namespace periphon
