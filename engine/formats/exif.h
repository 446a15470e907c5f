#pragma once

#include "engine/base/bytes.h"
#include "engine/formats/picture_layout.h"

namespace periphon::tags {

/// The EXIF orientation of a JPEG, PNG, WebP or TIFF file. Nothing for any other file, or if it has none.
std::optional<FrameTurn> readExifOrientation(Bytes& file);

} // namespace periphon::tags
