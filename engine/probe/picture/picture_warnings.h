#pragma once

#include "engine/formats/info/media_info.h"

namespace periphon {

/// Replaces the warnings that depend on how the picture is taken. `picture` has had `choice` applied.
void addPictureWarnings(const PictureInfo& picture, const PictureChoice& choice, MediaInfo& info);
/// Whether a warning is about the picture alone.
bool concernsPicture(const Warning& warning);

/// The fault and the remedy for a picture that is raw from the camera and not yet a sphere.
struct RawPicture {
    std::string fault;
    std::string remedy;
};
std::optional<RawPicture> asRawPicture(Projection projection);

} // namespace periphon
