#pragma once

#include "engine/sphere/orientation.h"

#include <QPointF>
#include <QRectF>

namespace periphon {

/// Where the viewer looks, and how the sphere is laid on the screen. Points are pixels from the top left.
struct Viewpoint {
    static constexpr Degrees kUsualField = 100_deg;
    static constexpr Degrees kNarrowestField = 20_deg;
    static constexpr Degrees kWidestField = 140_deg;

    Direction look;
    Degrees roll;
    Degrees field = kUsualField; ///< across the screen's longer side
    bool flat = false;           ///< the whole sphere at once, unrolled

    Orientation head() const { return Orientation::fromAngles(look.azimuth, look.elevation, roll); }
    /// The tangents of half the angles across and up.
    QSizeF halfExtent(QSizeF screen) const;
    /// The part of the screen that shows the sphere.
    QRectF pictureArea(QSizeF screen) const;
    Direction directionAt(QPointF point, QSizeF screen) const;
    /// Nothing if it is out of view.
    std::optional<QPointF> pointOf(const Direction& direction, QSizeF screen) const;

    /// Turned so that `grabbed` lies under `point`, or as near as a level horizon allows.
    Viewpoint dragged(const Direction& grabbed, QPointF point, QSizeF screen) const;
    /// These keep the angles within their limits.
    Viewpoint facing(const Direction& direction) const;
    Viewpoint zoomed(double factor) const;

    bool operator==(const Viewpoint&) const = default;
};

} // namespace periphon
