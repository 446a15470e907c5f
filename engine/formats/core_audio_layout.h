// Apple's channel layout, in the `chan` chunk of a CAF file and the `chan` box of a MOV.
#pragma once

#include "engine/sphere/channel_format.h"

#include <string_view>

namespace periphon::tags {

/// Holds an interpretation or a mask; neither if the file calls its channels discrete.
struct CoreAudioLayout {
    std::optional<ChannelInterpretation> interpretation; ///< its speakers, if any, are always listed
    std::uint32_t mask = 0;                              ///< as WAV's
    /// Programs write this layout for any sound with this many channels, so it is no evidence of speakers.
    bool isDefaultForWidth = false;
};

/// Nothing if it is damaged.
std::optional<CoreAudioLayout> readCoreAudioLayout(std::string_view payload);

} // namespace periphon::tags
