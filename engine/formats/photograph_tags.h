// The EXIF and XMP of a JPEG, PNG, WebP or TIFF file.
#pragma once

#include "engine/base/bytes.h"
#include "engine/formats/file_tags.h"

namespace periphon::tags {

/// Reads the orientation and the Photo Sphere tags into track 0. It leaves `tags` alone for any other file.
void readPhotograph(Bytes& file, FileTags& tags);

} // namespace periphon::tags
