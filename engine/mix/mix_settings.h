// All that shapes the mix. It is stored in the project, and delivered. A setting that is only for listening
// does not belong here: give it to the `Player`, which writes no file.
#pragma once

#include "engine/mix/stem.h"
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
    static constexpr double kWidestDecibels = 200; ///< of a threshold that a target has set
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

/// What a delivery does with sound that runs past the end of the picture.
enum class Overhang {
    CutStems, ///< unless the recording runs past it too
    CutAll,
    Keep
};
inline constexpr std::array kOverhangKeys{"cut-stems", "cut", "keep"};

struct MixSettings {
    Turn turn;
    YoutubeEq youtubeEq = YoutubeEq::Off;
    LimiterSettings limiter;
    std::vector<Stem> stems;
    RoomSettings room;
    int order = 0; ///< 0 leaves it to the recording and the beds
    Overhang overhang = Overhang::CutStems;

    bool needsPanner() const { return !stems.empty() || !room.choice.isNone() || order > 0; }
    const Stem* stem(int id) const {
        const auto found = std::ranges::find(stems, id, [](const Stem& each) { return each.sound.id; });
        return found != stems.end() ? &*found : nullptr;
    }
    /// The part that also applies to a finished mix: the YouTube EQ, the limiter and the length.
    MixSettings mastering() const {
        return {.youtubeEq = youtubeEq, .limiter = limiter, .overhang = overhang};
    }

    bool operator==(const MixSettings&) const = default;
};

} // namespace periphon
