// Which of a file's tracks sound together. Tracks are numbered from 1.
#pragma once

#include "engine/formats/info/media_info.h"

namespace periphon {

/// The likeliest first. Throws InputError if no track can be played.
std::vector<TrackOption> trackOptionsOf(const std::vector<TrackInfo>& tracks);
/// A last mono or stereo track after a wider one is the head-locked pair. Throws UnfitChoice.
TrackSet chooseTracks(const std::vector<TrackInfo>& tracks, const std::vector<int>& numbers);
UnfitChoice unfitCount(const TrackSet& set);

} // namespace periphon
