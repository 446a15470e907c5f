// The boxes of Google's Spatial Audio RFC and Spherical Video RFCs, versions 1 and 2.
#pragma once

#include "engine/base/pending_file.h"
#include "engine/formats/file_tags.h"
#include "engine/formats/info/media_info.h"

namespace periphon {

std::string spatialAudioBox(const tags::Sa3d& sound);

/// Tags a finished file whose index comes last, and whose first two tracks are its picture and its sound.
/// Only the index grows, so no offset in it changes. Throws InputError.
void addSpatialTags(PendingFile& file, const PictureInfo& picture, FieldShape sound);
/// The picture's alone. A flat one gets only its rotation flag.
void addPictureTags(PendingFile& file, const PictureInfo& picture);

} // namespace periphon
