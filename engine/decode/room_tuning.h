// What the user sets for a rig in their own room.
#pragma once

#include "engine/decode/speaker_rig.h"

namespace periphon {

struct SpeakerTuning {
    double metres = 0;
    double trimDecibels = 0;
    bool muted = false;
    bool solo = false;

    bool operator==(const SpeakerTuning&) const = default;
};

struct RoomTuning {
    static constexpr double kHighestCrossoverHertz = 300;
    static constexpr double kMostTrimDecibels = 24;

    std::vector<SpeakerTuning> speakers;
    std::vector<int> deviceChannels; ///< for each speaker, from 0; empty for the device's usual order
    bool alignsDistances = false;
    double crossoverHertz = 80; ///< to the subwoofers; 0 turns bass management off

    std::string layout; ///< a digest of the speakers that it was set for

    /// The tuning that the rig's file states.
    static RoomTuning of(const SpeakerRig& rig) {
        RoomTuning tuning{.alignsDistances = rig.alignsDistances};
        std::uint32_t digest = 0;
        for (const Speaker& speaker : rig.speakers) {
            tuning.speakers.push_back({speaker.metres});
            const Direction direction = speaker.direction.value_or(Direction());
            for (const double value : {direction.azimuth.value(), direction.elevation.value(), speaker.metres,
                                       1.0 * speaker.channel}) {
                digest = 31 * digest + static_cast<std::uint32_t>(std::lround(100 * value));
            }
        }
        tuning.layout = std::to_string(digest);
        return tuning;
    }
    bool operator==(const RoomTuning&) const = default;
};

} // namespace periphon
