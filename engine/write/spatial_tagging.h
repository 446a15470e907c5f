// The boxes of Google's Spatial Audio RFC and Spherical Video RFCs, versions 1 and 2.
#pragma once

#include "engine/base/pending_file.h"
#include "engine/formats/file_tags.h"
#include "engine/formats/info/media_info.h"

namespace periphon {

/// The XML of version 1. Empty for a cubemap and a mesh, which that version does not have.
std::string sphericalXmlOf(const PictureInfo& picture);
std::string spatialAudioBox(const tags::Sa3d& sound);

/// Tags a finished file whose index comes last, and whose first two tracks are its picture and its sound. A
/// flat picture gets only its rotation flag, and without `sound` there is no SA3D box. Only the index grows,
/// so no offset changes. Throws InputError.
void addSpatialTags(PendingFile& file, const PictureInfo& picture, std::optional<FieldShape> sound);

} // namespace periphon
