// What the content of a picture says about how it lies on the sphere.
#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/probe/picture/frame_clues.h"

namespace periphon {

/// Decodes up to five keyframes, and only one if that confirms what is expected. A picture that is blank
/// there, or cannot be decoded, gives no clues.
std::optional<PictureClues> cluesIn(const PictureInfo& picture, const ExpectedLayout& expected);
/// Whether a picture that is tagged as one whole sphere is really a camera's two circles. Opening a tagged
/// file does not look into that.
bool isMistaggedDualFisheye(const PictureInfo& picture);

} // namespace periphon
