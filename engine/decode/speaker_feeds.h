// How a rig's main speakers are fed from a field of one order, at one rate.
#pragma once

#include "engine/decode/speaker_rig.h"

namespace periphon {

struct SpeakerFeeds {
    int order = 0; ///< that it uses
    SpeakerMatrix matrix;
    /// Instead of the matrix: for each speaker, a filter for each ambiX channel.
    std::vector<AudioBuffer> filters;
    std::vector<Warning> warnings;
};

/// A filter matrix does not say how many inputs it has, so that is guessed unless `filterOrder` is given.
/// It can take some tenths of a second the first time. Throws InputError.
SpeakerFeeds designFeeds(const SpeakerRig& rig, int order, int sampleRate,
                         std::optional<int> filterOrder = {});

} // namespace periphon
