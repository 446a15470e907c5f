#include "video/flat/flat_view.h"

#include <QPainter>
#include <QtMath>

namespace periphon {
namespace {

/// `ray` is in the axes of the sprite's card.
QRgb withSprite(const Sprite& sprite, double pixelsPerTangent, const Vector3& ray, QRgb under) {
    const QPointF at = QRectF(sprite.image.rect()).center() -
                       QPointF(ray.y, ray.z) * (pixelsPerTangent / std::max(ray.x, 1e-3));
    if (ray.x <= 0 || !sprite.image.rect().contains(qFloor(at.x()), qFloor(at.y()))) {
        return under;
    }
    const QRgb own = sprite.image.pixel(qFloor(at.x()), qFloor(at.y()));
    const double left = sprite.glows ? 1 : 1 - sprite.opacity * qAlpha(own) / 255;
    const auto mixed = [&](int (*part)(QRgb)) {
        return std::min(255, static_cast<int>(sprite.opacity * part(own) + left * part(under)));
    };
    return qRgb(mixed(qRed), mixed(qGreen), mixed(qBlue));
}

void drawSprite(const Sprite& sprite, const Viewpoint& viewpoint, QImage& view) {
    const QRect area = spriteArea(sprite, viewpoint, view.size()).toAlignedRect() & view.rect();
    const ViewRays rays(viewpoint, view.size(), Orientation::facing(sprite.direction));
    const double pixelsPerTangent = sprite.image.height() / (2 * std::tan(sprite.height.radians() / 2));
    for (int y = area.top(); y <= area.bottom(); ++y) {
        auto* row = reinterpret_cast<QRgb*>(view.scanLine(y));
        for (int x = area.left(); x <= area.right(); ++x) {
            row[x] = withSprite(sprite, pixelsPerTangent, rays.at(x + 0.5, y + 0.5), row[x]);
        }
    }
}

} // namespace

QImage flatView(const Scene& scene, const Viewpoint& viewpoint, QSize size, ViewSampler& sampler) {
    const QRect area = viewpoint.pictureArea(size).toRect();
    QImage view = scene.planes ? sampler.draw(*scene.planes, scene.mapping, viewpoint, area.size())
                               : sampler.draw(scene.backdrop, scene.mapping, viewpoint, area.size());
    for (const Sprite& sprite : scene.sprites) {
        drawSprite(sprite, viewpoint, view);
    }
    if (area.size() == size) {
        return view;
    }
    QImage framed(size, QImage::Format_RGB32);
    framed.fill(kEmptyColour);
    QPainter(&framed).drawImage(area.topLeft(), view);
    return framed;
}

} // namespace periphon
