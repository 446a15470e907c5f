// Guesses an untagged picture's projection from its name, its content and its shape, and applies the user's
// choice.
#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/probe/picture/frame_clues.h"

namespace periphon {

// What a guess of a picture's layout rests on.
constexpr const char* kShapeEvidence = "its shape";
constexpr const char* kNameEvidence = "its name";
constexpr const char* kContentEvidence = "its content";
constexpr const char* kLostMeshEvidence = "its eyes, as its mesh is unusable";

/// Resets the fields of the old projection, and sets the usual values of the new one.
void setProjection(PictureInfo& picture, Projection projection);
void guessByShape(PictureInfo& picture, std::optional<Stereo> taggedStereo);
/// What the shape alone says of a picture with one eye.
bool hasShapeOfSphere(const PictureInfo& picture);
/// Improves a guess from the shape by the file's name and a few of its frames, and joins a camera's two
/// tracks or files.
void guessByContent(PictureInfo& picture);
/// A mesh can be chosen only if the file has one.
PictureInfo withChoice(PictureInfo picture, const PictureChoice& choice);

} // namespace periphon
