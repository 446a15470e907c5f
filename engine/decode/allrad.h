#pragma once

#include "engine/dsp/channel_mix.h"
#include "engine/sphere/direction.h"

namespace periphon {

/// All-round ambisonic decoding (Zotter and Frank, 2012), then refined for even loudness and true
/// direction. A source of level 1 gives the speakers a power of about 1 in all.
ChannelMix designAllRad(const std::vector<Vector3>& speakers, int order);

} // namespace periphon
