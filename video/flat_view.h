// Views that are drawn on the processor, so that they need no display and no window's thread.
#pragma once

#include "video/picture.h"
#include "video/viewpoint.h"

namespace periphon {

/// What `SphereRenderer` shows of a scene with a backdrop, which must be of 32-bit pixels.
QImage flatView(const Scene& scene, const Viewpoint& viewpoint, QSize size);

} // namespace periphon
