#pragma once

#include "engine/decode/room_tuning.h"

namespace periphon {

/// The device's channel, from 0, for each output. The default is for two ears.
struct Routing {
    std::vector<int> usual{0, 1};
    std::vector<int> onAlsa{0, 1}; ///< which has the back pair before the centre and the LFE

    static Routing of(const SpeakerRig& rig, const RoomTuning& tuning);
    int outputs() const { return static_cast<int>(usual.size()); }
    bool operator==(const Routing&) const = default;
};

} // namespace periphon
