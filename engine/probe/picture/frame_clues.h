// What one frame says about how its picture lies on the sphere.
#pragma once

#include "engine/probe/picture/miniature.h"

namespace periphon {

/// What the picture is taken as unless its content says otherwise.
struct ExpectedLayout {
    Projection projection = Projection::Flat;
    Stereo stereo = Stereo::Mono;
    double aspect = 2;
    bool isProjectionNamed = false; ///< or else it comes from the shape
    bool isStereoCertain = false;   ///< two eyes are tagged, or named together with a projection

    bool operator==(const ExpectedLayout&) const = default;
};

struct PictureClues {
    Projection projection = Projection::Flat;
    Stereo stereo = Stereo::Mono;
    bool isSure = true; ///< or else it is only worth offering
    std::vector<LensCircle> circles;
    std::optional<Degrees> fisheyeField;
    double letterbox = 0;

    bool agreesWith(const auto& other) const {
        return projection == other.projection && stereo == other.stereo;
    }
};

/// Nothing if the frame shows too little to tell.
std::optional<PictureClues> cluesInFrame(const Miniature& frame, const ExpectedLayout& expected);

/// Within 3 %.
inline bool isNear(double value, double nominal) {
    return std::abs(value / nominal - 1) < 0.03;
}

} // namespace periphon
