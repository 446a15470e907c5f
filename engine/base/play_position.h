#pragma once

#include <chrono>

namespace periphon {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

inline Clock::time_point after(Clock::time_point time, double seconds) {
    return time + std::chrono::duration_cast<Clock::duration>(Seconds(seconds));
}

/// The place in the film that is being heard.
struct PlayPosition {
    double seconds = 0;
    int lap = 0; ///< how often it has looped since the last seek
    bool ended = false;
};

/// Where on the timeline a block of sound starts.
struct TimelinePlace {
    std::int64_t frame = 0;
    bool followsSilence = false; ///< so gains may jump without a fade
};

} // namespace periphon
