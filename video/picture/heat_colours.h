#pragma once

#include "engine/measure/heat_map.h"

#include <QColor>
#include <QImage>

namespace periphon {

/// From violet at 0 through red to pale yellow at 1, in even steps of lightness in Oklab.
QColor heatColour(double heat);

/// Premultiplied and equirectangular; null if the map is empty. Low heat is nearly transparent.
QImage heatImage(const RadarPicture& radar, double opacity);

} // namespace periphon
