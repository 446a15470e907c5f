#pragma once

#include "engine/sphere/direction.h"

#include <optional>
#include <vector>

namespace periphon {

/// Where the speakers of a surround format stand, both for reading it and for playing to it.
struct StandardLayout {
    struct Place {
        const char* name = "";
        std::optional<Direction> direction; ///< the subwoofer has none
    };

    const char* name = "";
    unsigned channelMask = 0;  ///< WAV's
    std::vector<Place> places; ///< in WAV's order
};

std::vector<StandardLayout> standardLayouts();

} // namespace periphon
