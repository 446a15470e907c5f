// Untagged pictures as cameras and sites make them, with their flaws, each from a seed.
#pragma once

#include "engine/formats/picture_layout.h"
#include "tests/support/made_spheres.h"

#include <filesystem>

namespace periphon::test {

enum class PictureKind {
    Sphere,
    Flat,
    SqueezedSphere,
    EquiAngular,
    StereoEquiAngular,
    TopBottom,
    SideBySide,
    Vr180,
    Named,
    DualFisheye,
    FisheyeEyes,
    Fisheye,
    FusionPair,
    FusionAlone,
    FlatAtTwoToOne
};
inline constexpr std::array kPictureKindNames{
    "plain sphere",         "flat film",        "sphere in another shape", "YouTube cubemap",
    "stereoscopic cubemap", "top-bottom 360",   "side-by-side 360",        "VR180",
    "3D, named so",         "dual fisheye",     "two fisheye eyes",        "one fisheye",
    "Fusion, both files",   "Fusion, one file", "flat film of 2:1"};

struct MadePicture {
    std::filesystem::path file;
    PictureLayout truth; ///< its projection, its eyes, its letterbox and its circles
};

/// Films one of `spheres` into a new H.264 or JPEG file in `folder`, which is empty.
MadePicture makePicture(PictureKind kind, unsigned seed, const std::vector<RgbImage>& spheres,
                        const std::filesystem::path& folder);

} // namespace periphon::test
