#pragma once

#include "engine/media/container.h"
#include "engine/media/media_info.h"

namespace periphon {

/// Fills in a track's name, and what its tags say of its channels. Speaker labels count for nothing:
/// FFmpeg and most editors put them on any file by its number of channels.
void readLabels(const Container& container, const AVStream& stream, TrackInfo& track);

} // namespace periphon
