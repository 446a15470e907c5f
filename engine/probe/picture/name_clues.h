// What a file's name says about its picture, by the conventions of players and cameras.
#pragma once

#include "engine/formats/picture_layout.h"

#include <filesystem>

namespace periphon {

struct NameClues {
    std::optional<Projection> projection;
    std::optional<Stereo> stereo;
    bool rightEyeFirst = false;
    /// The projection rests on a bare number in the middle of a title, as in "Xbox 360 review".
    bool isVague = false;
};

/// Such as "walk_360_TB.mp4". A bare number that is the picture's height, as in "clip_360", says nothing.
NameClues cluesInName(const std::filesystem::path& file, int height);

/// One of the two files of a camera that writes a file for each lens.
struct LensFile {
    bool isFront = false;
    Degrees field; ///< as users have fitted it
    /// The circle's diameter over the frame's width.
    double diameter = 1;
    std::vector<std::filesystem::path> placesOfOther; ///< where the other lens's file may be
};

/// Knows the names of the GoPro Fusion and of Insta360's cameras. It reads nothing from the disk.
std::optional<LensFile> lensFileNamed(const std::filesystem::path& file);

} // namespace periphon
