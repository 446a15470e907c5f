#pragma once

#include <QImage>

namespace periphon::demo {

/// The images of the objects that move or glow.
struct Props {
    Props();

    QImage whiteGlow;
    QImage warmGlow;
    QImage coolGlow;
    QImage greenGlow;
    QImage lantern;
    QImage moon;
    QImage chime;
    QImage buoy;
    QImage ripple;
};

} // namespace periphon::demo
