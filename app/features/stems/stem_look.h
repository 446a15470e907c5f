// How stems and their faders are shown, alike on the picture, on the timeline and in the panel.
#pragma once

#include "app/widgets/label_colours.h"

#include <QObject>
#include <QPolygonF>

namespace periphon {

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

/// The faders that do something for this stem. A bed has no `channels` of its own to place.
inline std::vector<Fader> fadersOf(const Stem& stem, int channels, const MixSettings& mix) {
    using enum Fader;
    std::vector<Fader> faders = channels == 0             ? std::vector{Gain}
                                : stem.sound.isHeadLocked ? std::vector{Gain, Distance}
                                : channels == 1           ? std::vector{Gain, Distance, ReverbWidth, Blur}
                                                : std::vector{Gain, Distance, ReverbWidth, Blur, Width};
    if (mix.room.choice.isNone()) {
        std::erase(faders, ReverbWidth);
    }
    return faders;
}

} // namespace periphon
