// All that shapes the mix, as against how it is listened to.
#pragma once

#include "engine/sphere/orientation.h"

namespace periphon {

/// Moves the sound against the picture: first the mirrors, then the rotation that the angles describe.
struct Turn {
    Pose pose;
    std::array<bool, 3> mirrored{}; ///< front and back, left and right, up and down

    bool operator==(const Turn&) const = default;
};

/// The inverse of the colour that YouTube's head gives to all directions alike, held flat above a frequency.
enum class YoutubeEq { Off, To16Kilohertz, To22Kilohertz };

struct LimiterSettings {
    static constexpr double kLowestDecibels = -60;
    static constexpr double kHighestThresholdDecibels = 40;
    static constexpr double kShortestRelease = 20;
    static constexpr double kLongestRelease = 1000;

    bool isOn = false;
    double thresholdDecibels = -1; ///< nothing passes it
    double ceilingDecibels = -1;   ///< to which the threshold is then lifted
    bool isLinked = false;         ///< the two controls move together
    double releaseMilliseconds = 300;
    bool releasesAutomatically = true; ///< the release above is then the longest that it picks

    bool operator==(const LimiterSettings&) const = default;
};

struct MixSettings {
    Turn turn;
    YoutubeEq youtubeEq = YoutubeEq::Off;
    LimiterSettings limiter;

    bool operator==(const MixSettings&) const = default;
};

} // namespace periphon
