#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/read/container.h"

namespace periphon {

/// Sets the colour matrix of the picture in `stream`, and notes the file's subtitles and video tracks.
void readStreamFacts(const Container& container, const AVStream& stream, PictureInfo& picture);

} // namespace periphon
