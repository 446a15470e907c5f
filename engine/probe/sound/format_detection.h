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
        choice; ///< the choice that selects it; plain "speakers" means the file's own layout
};
std::vector<InterpretationOption> interpretationOptionsOf(const TrackSet& set);

} // namespace periphon
