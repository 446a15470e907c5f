// How a rig's main speakers are fed from a field of one order, at one rate.
#pragma once

#include "engine/decode/speaker_rig.h"

namespace periphon {

struct SpeakerFeeds {
    int order = 0; ///< the order that is decoded
    SpeakerMatrix matrix;
    /// Instead of the matrix: for each speaker, a filter for each ambiX channel.
    std::vector<AudioBuffer> filters;
    std::vector<Warning> warnings;
};

/// A filter matrix does not state its number of inputs, so the number is guessed unless `filterOrder` is
/// given. The first design for a layout can take some tenths of a second. Throws InputError.
SpeakerFeeds designFeeds(const SpeakerRig& rig, int order, int sampleRate,
                         std::optional<int> filterOrder = {});

} // namespace periphon
