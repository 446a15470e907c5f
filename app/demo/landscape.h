#pragma once

#include <QImage>

namespace periphon::demo {

/// The static scenery, as an equirectangular image: sky, stars, aurora, hills, the lighthouse, and
/// the lake that mirrors them.
QImage paintLandscape();

} // namespace periphon::demo
