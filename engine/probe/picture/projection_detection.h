// How a picture lies on the sphere: by its tags, else by its content and its shape, unless the user knows
// better.
#pragma once

#include "engine/formats/file_tags.h"
#include "engine/formats/info/media_info.h"

namespace periphon {

// What a guess of a picture's layout rests on.
constexpr const char* kShapeEvidence = "its shape";
constexpr const char* kContentEvidence = "its content";
constexpr const char* kLostMeshEvidence = "its eyes, as its mesh is unusable";

/// Fills in the layout, initial view and basis of a picture whose size and turn are known, by its tags or its
/// shape.
void readLayout(const tags::TrackTags& tags, PictureInfo& picture, std::vector<Warning>& warnings);
/// Betters a layout that is a guess, by decoding a few frames, and joins a camera's two tracks.
void guessByContent(PictureInfo& picture);
/// A mesh can be chosen only if the file has one.
PictureInfo withChoice(PictureInfo picture, const PictureChoice& choice);

} // namespace periphon
