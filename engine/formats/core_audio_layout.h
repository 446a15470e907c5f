// Apple's channel layout, in the `chan` chunk of a CAF file and the `chan` box of a MOV.
#pragma once

#include "engine/sphere/channel_format.h"

#include <string_view>

namespace periphon::tags {

/// It has a reading, or a mask, or neither if it calls the channels discrete.
struct CoreAudioLayout {
    std::optional<ChannelInterpretation> interpretation; ///< its speakers, if any, are always listed
    std::uint32_t mask = 0;                              ///< as WAV's
    /// Programs put this one on any sound of its width, so it does not show that there are speakers.
    bool isStamp = false;
};

/// Nothing if it is damaged.
std::optional<CoreAudioLayout> readCoreAudioLayout(std::string_view payload);

} // namespace periphon::tags
