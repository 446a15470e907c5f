#pragma once

#include "engine/sphere/channel_format.h"

#include <filesystem>
#include <optional>
#include <string>

namespace periphon {

/// The one reverb of a mix.
struct RoomSettings {
    struct Choice {
        std::string name; ///< of a built-in room
        std::filesystem::path file;
        std::optional<ChannelInterpretation> interpretation; ///< of the file
        bool yieldsToTag = false;                            ///< as in a `SoundChoice`, like the next
        bool ignoresSignal = false;

        bool isNone() const { return name.empty() && file.empty(); }
        bool operator==(const Choice&) const = default;
    };
    static constexpr double kLowestDecibels = -40;
    static constexpr double kHighestDecibels = 20;

    Choice choice;
    double decibels = 0; ///< of the stems' reverb
    // The main input, which takes the recording and the beds. Both run from 0 to 1.
    double wet = 0;
    double spread = 0.7;

    bool operator==(const RoomSettings&) const = default;
};

} // namespace periphon
