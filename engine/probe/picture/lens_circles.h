// Finds the circles that fisheye lenses throw on a sensor. Real ones are off centre, cut by the frame, and
// dim at the rim, and the corners round them have noise and flare.
#pragma once

#include "engine/probe/picture/miniature.h"

namespace periphon {

struct FoundCircles {
    Sign sign = Sign::No;
    std::vector<LensCircle> circles;
    bool hasWholeRims = true; ///< or else a dark scene hides parts of them
};

/// One circle, or two side by side. `aspect` is the frame's.
FoundCircles findLensCircles(const Miniature& frame, int count, double aspect);

/// For two lenses back to back: the field of view at which their rims match best, if one clearly does.
std::optional<Degrees> fieldOfBestStitch(const Miniature& frame, const LensCircle& back,
                                         const LensCircle& front);

} // namespace periphon
