#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/read/container.h"

namespace periphon {

/// Fills in a track's name, and what its tags say of its channels. Speaker labels count only where they are
/// not those that FFmpeg and most editors put on any file by its number of channels.
void readLabels(const Container& container, const AVStream& stream, TrackInfo& track);
/// For readers other than FFmpeg. `mask` is a WAV channel mask.
void readLabels(const tags::FileTags& file, std::uint64_t mask, TrackInfo& track);

} // namespace periphon
