#include "video/picture/viewpoint.h"

#include <algorithm>

namespace periphon {
namespace {

/// In the head's axes.
Vector3 rayThrough(QPointF point, QSizeF screen, QSizeF halfExtent) {
    return Vector3{1, (1 - 2 * point.x() / screen.width()) * halfExtent.width(),
                   (1 - 2 * point.y() / screen.height()) * halfExtent.height()}
        .normalised();
}

} // namespace

QSizeF Viewpoint::halfExtent(QSizeF screen) const {
    return screen * (std::tan(field.radians() / 2) / std::max(screen.width(), screen.height()));
}

QRectF Viewpoint::pictureArea(QSizeF screen) const {
    const QSizeF size = flat ? QSizeF(2, 1).scaled(screen, Qt::KeepAspectRatio) : screen;
    return {QPointF(screen.width() - size.width(), screen.height() - size.height()) / 2, size};
}

Direction Viewpoint::directionAt(QPointF point, QSizeF screen) const {
    if (!flat) {
        return Direction::of(head().apply(rayThrough(point, screen, halfExtent(screen))));
    }
    const QRectF area = pictureArea(screen);
    const QPointF offset = area.center() - point;
    return {Degrees(360 * offset.x() / area.width()).wrapped(),
            Degrees(std::clamp(180 * offset.y() / area.height(), -90.0, 90.0))};
}

std::optional<QPointF> Viewpoint::pointOf(const Direction& direction, QSizeF screen) const {
    const QRectF area = pictureArea(screen);
    if (flat) {
        return area.center() - QPointF(area.width() * direction.azimuth.wrapped().value() / 360,
                                       area.height() * direction.elevation.value() / 180);
    }
    const Vector3 ray = head().inverse().apply(direction.unitVector());
    const QSizeF extent = halfExtent(screen) * ray.x;
    if (std::abs(ray.y) >= extent.width() || std::abs(ray.z) >= extent.height()) {
        return std::nullopt;
    }
    return area.center() -
           QPointF(area.width() * ray.y / extent.width(), area.height() * ray.z / extent.height()) / 2;
}

Viewpoint Viewpoint::dragged(const Direction& grabbed, QPointF point, QSizeF screen) const {
    // Pitch alone sets the ray's height, x sin p + z cos p; yaw then sets its azimuth.
    const Vector3 ray =
        Orientation::fromAngles({}, {}, roll).apply(rayThrough(point, screen, halfExtent(screen)));
    const Degrees rayPitch = Degrees::fromRadians(std::atan2(ray.z, ray.x));
    const double height = std::sin(grabbed.elevation.radians()) / std::hypot(ray.x, ray.z);
    const Degrees near = Degrees::fromRadians(std::asin(std::clamp(height, -1.0, 1.0)));
    // The same height is reached again beyond the pole; stay on the side that the view is on.
    const Degrees far = (180_deg - near).wrapped();
    const auto change = [&](Degrees total) { return std::abs((total - rayPitch - look.elevation).value()); };
    const Degrees pitch = std::clamp((change(near) <= change(far) ? near : far) - rayPitch, -90_deg, 90_deg);
    const Degrees rayAzimuth = Direction::of(Orientation::fromAngles({}, pitch).apply(ray)).azimuth;
    return facing({grabbed.azimuth - rayAzimuth, pitch});
}

Viewpoint Viewpoint::facing(const Direction& direction) const {
    Viewpoint turned = *this;
    turned.look = {direction.azimuth.wrapped(), std::clamp(direction.elevation, -90_deg, 90_deg)};
    return turned;
}

Viewpoint Viewpoint::zoomed(double factor) const {
    Viewpoint closer = *this;
    closer.field = std::clamp(field * (1 / factor), kNarrowestField, kWidestField);
    return closer;
}

} // namespace periphon
