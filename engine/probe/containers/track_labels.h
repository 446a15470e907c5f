#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/read/container.h"

namespace periphon {

/// Fills in a track's name, and what its tags say of its channels. Speaker labels count only where they are
/// not those that FFmpeg and most editors put on any file by its number of channels.
void readLabels(const Container& container, const AVStream& stream, TrackInfo& track);
/// The same for a reader that is not FFmpeg's. `mask` is as WAV's.
void readLabels(const tags::FileTags& file, std::uint64_t mask, TrackInfo& track);

} // namespace periphon
