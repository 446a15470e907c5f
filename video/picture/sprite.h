#pragma once

#include "video/picture/viewpoint.h"

#include <QColor>
#include <QImage>

#include <vector>

namespace periphon {

/// An upright card in the scene, facing the viewer.
struct Sprite {
    QImage image; ///< premultiplied; reuse it from frame to frame, since textures are cached by image
    Direction direction;
    Degrees height;
    double opacity = 1;
    bool glows = false; ///< adds light, and hides nothing

    /// The tangents of half its angles.
    QSizeF halfSize() const;
};

/// The part of the picture's area that a sprite can touch, in pixels from its top left; it may be empty.
/// Drawing no more than that keeps sprites cheap.
QRectF spriteArea(const Sprite& sprite, const Viewpoint& viewpoint, QSizeF area);

QImage labelImage(const QString& text, const QColor& colour);

/// FRONT, LEFT, BACK and RIGHT at this elevation, and UP and DOWN.
std::vector<Sprite> directionLabels(Degrees elevation);

} // namespace periphon
