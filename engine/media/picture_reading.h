// How a picture lies on the sphere: by its tags, else by its shape, unless the user knows better.
#pragma once

#include "engine/media/media_info.h"
#include "engine/media/tags/file_tags.h"

namespace periphon {

/// Fills in the layout, initial view and basis of a picture whose size is known.
void readLayout(const tags::TrackTags& tags, PictureInfo& picture, std::vector<Warning>& warnings);
PictureInfo withChoice(PictureInfo picture, const PictureChoice& choice);

} // namespace periphon
