// What the content of a picture says about how it lies on the sphere.
#pragma once

#include "engine/formats/info/media_info.h"

namespace periphon {

struct PictureClues {
    int circles = 0; ///< of fisheye lenses, on black: one in a square frame, or two side by side
    Crop margins;    ///< round two circles
    /// For two lenses back to back: the field of view at which their rims match best, if one clearly does.
    std::optional<Degrees> fisheyeField;
    bool halvesAreAlike = false; ///< as two eyes are, side by side
    bool hasCubeSeams = false;   ///< down the middle of each half, as in YouTube's stereoscopic cubemap
};

/// Decodes up to five keyframes, and only one if that shows none of these. A picture that is blank there, or
/// cannot be decoded, gives no clues.
PictureClues cluesIn(const PictureInfo& picture);
/// Whether a picture that is tagged as one whole sphere is really a camera's two circles. Opening a tagged
/// file does not look into that.
bool isMistaggedDualFisheye(const PictureInfo& picture);

} // namespace periphon
