// Guesses an untagged picture's projection from its shape and its content, and applies the user's choice.
#pragma once

#include "engine/formats/info/media_info.h"

#include <cmath>

namespace periphon {

// What a guess of a picture's layout rests on.
constexpr const char* kShapeEvidence = "its shape";
constexpr const char* kContentEvidence = "its content";
constexpr const char* kLostMeshEvidence = "its eyes, as its mesh is unusable";

/// Within 3 %.
inline bool isNear(double value, double nominal) {
    return std::abs(value / nominal - 1) < 0.03;
}
/// Resets the fields of the old projection, and sets the usual values of the new one.
void setProjection(PictureInfo& picture, Projection projection);
void guessByShape(PictureInfo& picture, std::optional<Stereo> taggedStereo);
/// Improves a guessed layout by decoding a few frames, and joins a camera's two tracks.
void guessByContent(PictureInfo& picture);
/// A mesh can be chosen only if the file has one.
PictureInfo withChoice(PictureInfo picture, const PictureChoice& choice);

} // namespace periphon
