#include "video/picture/sprite.h"

#include <QFontMetrics>
#include <QPainter>

namespace periphon {

namespace {

constexpr QRectF kWholeView(-1, -1, 2, 2);

/// From -1 to 1, rightwards and upwards.
QRectF boundsOf(const Direction& direction, QSizeF halfSize, const Viewpoint& viewpoint, QSizeF screen) {
    const Degrees radius = Degrees::fromRadians(std::atan(std::hypot(halfSize.width(), halfSize.height())));
    if (viewpoint.flat) {
        const double x = -direction.azimuth.wrapped().value() / 180;
        const double y = direction.elevation.value() / 90;
        const double up = radius.value() / 90;
        const double across =
            std::abs(y) + up < 1 ? up / 2 / std::cos((std::abs(y) + up) * std::numbers::pi / 2) : 1;
        const bool wraps = std::abs(x) + across >= 1;
        return {QPointF(wraps ? -1 : x - across, y - up), QPointF(wraps ? 1 : x + across, y + up)};
    }
    const QSizeF extent = viewpoint.halfExtent(screen);
    if (Degrees::fromRadians(std::atan(std::hypot(extent.width(), extent.height()))) + radius <
        angleBetween(direction, viewpoint.look)) {
        return {};
    }
    QPolygonF corners;
    for (const double y : {-halfSize.width(), halfSize.width()}) {
        for (const double z : {-halfSize.height(), halfSize.height()}) {
            const Vector3 v =
                viewpoint.head().inverse().apply(Orientation::facing(direction).apply({1, y, z}));
            if (v.x < 0.01) {
                return kWholeView;
            }
            corners << QPointF(-v.y / v.x / extent.width(), v.z / v.x / extent.height());
        }
    }
    return corners.boundingRect();
}

} // namespace

QSizeF Sprite::halfSize() const {
    const double halfHeight = std::tan(height.radians() / 2);
    return {halfHeight * image.width() / image.height(), halfHeight};
}

QRectF spriteArea(const Sprite& sprite, const Viewpoint& viewpoint, QSizeF area) {
    const QRectF bounds = boundsOf(sprite.direction, sprite.halfSize(), viewpoint, area) & kWholeView;
    return {(1 + bounds.left()) / 2 * area.width(), (1 - bounds.bottom()) / 2 * area.height(),
            bounds.width() / 2 * area.width(), bounds.height() / 2 * area.height()};
}

QImage labelImage(const QString& text, const QColor& colour) {
    QFont font;
    font.setPixelSize(84);
    font.setLetterSpacing(QFont::PercentageSpacing, 122);
    QImage image(QFontMetrics(font).horizontalAdvance(text) + 48, 128, QImage::Format_RGBA8888_Premultiplied);
    image.fill(Qt::transparent);
    QPainter painter(&image);
    painter.setFont(font);
    painter.setPen(colour);
    // Spacing follows the last letter too, which would pull the word off centre.
    painter.drawText(image.rect().adjusted(12, 0, 0, 0), Qt::AlignCenter, text);
    return image;
}

std::vector<Sprite> directionLabels(Degrees elevation) {
    const auto label = [](const char* text, const Direction& direction) {
        return Sprite{labelImage(text, Qt::white), direction, 4.5_deg, 0.9};
    };
    return {label("FRONT", {0_deg, elevation}),  label("LEFT", {90_deg, elevation}),
            label("BACK", {180_deg, elevation}), label("RIGHT", {-90_deg, elevation}),
            label("UP", {0_deg, 90_deg}),        label("DOWN", {0_deg, -90_deg})};
}

} // namespace periphon
