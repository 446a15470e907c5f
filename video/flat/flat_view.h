// Views that are drawn on the processor, so that they need no display and no window's thread.
#pragma once

#include "video/flat/view_sampler.h"
#include "video/picture/picture.h"

namespace periphon {

/// What `SphereRenderer` shows of a scene with planes or a backdrop. Reuse `sampler` for a run of views.
QImage flatView(const Scene& scene, const Viewpoint& viewpoint, QSize size, ViewSampler& sampler);

} // namespace periphon
