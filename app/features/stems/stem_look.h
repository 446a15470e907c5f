// How stems and their faders are shown, alike on the picture, on the timeline and in the panel.
#pragma once

#include "app/project/project_file.h"

#include <QColor>
#include <QObject>
#include <QPolygonF>

namespace periphon {

inline QColor stemColour(int index) {
    constexpr std::array<QRgb, kColourKeys.size()> kColours{0xFF9F43, 0x5AA9FF, 0x5FD68A, 0xFF8AC4,
                                                            0xF5DE50, 0xB592FF, 0x45D5D0, 0xFF6B62};
    return kColours.at(index);
}

inline QString colourName(int index) {
    const QString key = kColourKeys.at(index);
    return key.first(1).toUpper() + key.sliced(1);
}

inline QPolygonF keyShape(QPointF centre, double radius) {
    return QPolygonF{{{radius, 0}, {0, radius}, {-radius, 0}, {0, -radius}}}.translated(centre);
}

struct FaderLook {
    QString name;
    QString unit;
    double factor = 1; ///< from its value to the number that is shown
    int decimals = 0;
};

inline FaderLook lookOf(Fader fader) {
    const std::array<FaderLook, kFaders.size()> looks{{{QObject::tr("Gain"), " dB", 1, 1},
                                                       {QObject::tr("Distance"), " m", 1, 2},
                                                       {QObject::tr("Reverb width"), " %", 100},
                                                       {QObject::tr("Blur"), " %", 100},
                                                       {QObject::tr("Width"), "°"}}};
    return looks.at(static_cast<std::size_t>(fader));
}

/// Those that do something for it. A bed has no `channels` of its own to place.
inline std::vector<Fader> fadersOf(const Stem& stem, int channels) {
    using enum Fader;
    return channels == 0             ? std::vector{Gain}
           : stem.sound.isHeadLocked ? std::vector{Gain, Distance}
           : channels == 1           ? std::vector{Gain, Distance, ReverbWidth, Blur}
                                     : std::vector{Gain, Distance, ReverbWidth, Blur, Width};
}

} // namespace periphon
