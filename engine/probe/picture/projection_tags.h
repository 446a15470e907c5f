#pragma once

#include "engine/formats/file_tags.h"
#include "engine/formats/info/media_info.h"

namespace periphon {

/// Sets the layout, initial view and basis of a picture whose size and turn are known. They come from its
/// tags, or else are guessed from its shape.
void readLayout(const tags::TrackTags& tags, PictureInfo& picture, std::vector<Warning>& warnings);

} // namespace periphon
