#pragma once

#include "engine/read/inventory.h"

namespace periphon {

/// Settles which tracks sound and what their channels are: by the user's choice, else by tags, else by a
/// guess. Sets `info.sound`, and adds what the user should know. Throws InputError or UnfitChoice.
void readSound(const std::vector<TrackInfo>& tracks, const std::optional<TrackInfo>& separatePair,
               SoundChoice choice, MediaInfo& info);

/// A format that the user may choose for these tracks.
struct InterpretationOption {
    ChannelInterpretation interpretation;
    ChannelInterpretation
        choice; ///< what asks for it: plain "speakers" stands for the layout that the file tells
};
std::vector<InterpretationOption> interpretationOptionsOf(const TrackSet& set);

} // namespace periphon
