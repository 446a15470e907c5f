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
    double crossoverHertz = 80; ///< to the subwoofers; 0 leaves them silent and the others whole

    /// As the rig's own file has it.
    static RoomTuning of(const SpeakerRig& rig) {
        RoomTuning tuning{.alignsDistances = rig.alignsDistances};
        for (const Speaker& speaker : rig.speakers) {
            tuning.speakers.push_back({speaker.metres});
        }
        return tuning;
    }
    bool operator==(const RoomTuning&) const = default;
};

} // namespace periphon
