#pragma once

#include "engine/dsp/channel_mix.h"

#include <optional>
#include <string>

namespace periphon::tags {

struct OpusHeader {
    int family = 0; ///< of channel mapping: 1 is speakers, 2 and 3 are ambisonics
    /// FFmpeg cannot decode family 3. It can decode the same streams under this header, and `demixing`
    /// then makes the channels of them.
    std::string discreteHeader;
    std::optional<ChannelMix> demixing;
};

std::optional<OpusHeader> readOpusHeader(std::string_view bytes);

} // namespace periphon::tags
