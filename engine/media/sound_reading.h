#pragma once

#include "engine/media/inventory.h"

namespace periphon {

/// Settles which tracks sound and what their channels are: by the user's choice, else by tags, else by a
/// guess. Sets `info.sound`, and adds what the user should know. Throws InputError or UnfitChoice.
void readSound(const std::vector<TrackInfo>& tracks, const std::optional<TrackInfo>& separatePair,
               SoundChoice choice, MediaInfo& info);

/// A format that the user may choose for these tracks.
struct ReadingOption {
    Reading reading;
    Reading choice; ///< what asks for it: plain "speakers" stands for the layout that the file tells
};
std::vector<ReadingOption> readingOptionsOf(const TrackSet& set);

} // namespace periphon
