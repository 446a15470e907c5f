// A projection cuts the sphere open. The picture on one side of each cut must go on where the other side
// lies.
#pragma once

#include "engine/probe/picture/miniature.h"

namespace periphon {

/// Counts of short stretches of a seam. A stretch with too little detail to judge is in neither.
struct SeamVotes {
    int meets = 0;
    int breaks = 0;
};

/// Of the right edge against the left one, which meet behind the viewer in an equirectangular picture.
SeamVotes votesOnWrap(const Miniature& frame, const Miniature::Area& eye);
/// Of the line between the frame's halves, which one picture crosses unbroken.
SeamVotes votesOnMiddle(const Miniature& frame, Stereo halves);

enum class CubeLayout { EquiAngular, TurnedEquiAngular, Cubemap };
/// Of the cube's edges that the layout has cut. YouTube turns each eye of a stereoscopic cubemap.
SeamVotes votesOnCube(const Miniature& frame, const Miniature::Area& eye, CubeLayout layout);

/// The top and the bottom row of an equirectangular picture are one point each. Of these two rows, how many
/// are far plainer than the rows near them, and how many are not.
struct PoleVotes {
    int converge = 0;
    int spread = 0;
};
PoleVotes votesOnPoles(const Miniature& frame, const Miniature::Area& eye);

} // namespace periphon
