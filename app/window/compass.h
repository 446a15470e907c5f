#pragma once

#include "video/viewpoint.h"

#include <QImage>

namespace periphon {

/// Shows from above where the viewer faces, with the film's front at the top, and the angles below.
QImage compassImage(const Viewpoint& viewpoint, double pixelRatio);

} // namespace periphon
