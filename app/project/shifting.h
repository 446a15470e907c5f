// Moves stems and keys along the timeline.
#pragma once

#include "app/project/project_file.h"

namespace periphon {

inline double shiftedTime(double seconds, double shiftSeconds) {
    return std::clamp(seconds + shiftSeconds, 0.0, kLatestSeconds);
}

/// Keys that leave the timeline give way to one at its start, with the value that the lane had there.
template <typename Value>
void shiftLane(Lane<Value>& lane, double shiftSeconds) {
    if (!lane.keys.empty() && lane.keys.front().seconds < -shiftSeconds) {
        const Value first = lane.at(-shiftSeconds);
        lane.erase(0, -shiftSeconds);
        lane.write({{-shiftSeconds, first}});
    }
    for (Key<Value>& key : lane.keys) {
        key.seconds = shiftedTime(key.seconds, shiftSeconds);
    }
}

/// The stem's keys move with its sound.
inline void moveStart(Stem& stem, double startSeconds) {
    const double start = std::clamp(startSeconds, -kLatestSeconds, kLatestSeconds);
    const double shiftSeconds = start - stem.sound.startSeconds;
    stem.sound.startSeconds = start;
    shiftLane(stem.direction, shiftSeconds);
    for (Lane<double>& lane : stem.faders) {
        shiftLane(lane, shiftSeconds);
    }
}

} // namespace periphon
