#pragma once

#include "video/film/shared_picture.h"

namespace periphon {

/// What a headset shows.
struct HeadsetContent {
    std::shared_ptr<SharedPicture> picture; ///< null for darkness
    std::optional<PictureInfo> film;        ///< unless the picture is a drawn one
    Degrees yaw;                            ///< by which the viewer has been turned, besides their own head
    QImage heat;                            ///< as for `SphereRenderer::setHeat`
    std::vector<Sprite> marks;

    /// A flat image that floats in front of the wearer; or null.
    QImage sign;
    Degrees signWidth;
    Degrees signElevation;
};

} // namespace periphon
