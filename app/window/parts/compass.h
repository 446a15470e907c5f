#pragma once

#include "video/picture/viewpoint.h"

#include <QImage>

namespace periphon {

/// Shows from above where the viewer faces, with the film's front at the top, and the angles below.
/// A needle shows where a tracked head points.
QImage compassImage(const Viewpoint& viewpoint, std::optional<Degrees> head, double pixelRatio);

} // namespace periphon
