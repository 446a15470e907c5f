#pragma once

#include "engine/probe/picture/miniature.h"

namespace periphon {

/// Whether the halves show one scene from two eyes. Of two fisheye circles, only the insides are compared.
Sign halvesAreAlike(const Miniature& frame, Stereo halves, const std::vector<LensCircle>& circles = {});

} // namespace periphon
