#pragma once

#include "video/picture/viewpoint.h"

#include <QImage>

#include <vector>

namespace periphon {

/// A small image that is drawn pixel for pixel. Reuse it from frame to frame, since textures are cached by
/// image.
struct Mark {
    QImage image;
    QPointF centre;
};

/// Transparent, and ready to be painted on in the view's own units.
inline QImage blankMark(QSize size, double pixelRatio) {
    QImage image(size * pixelRatio, QImage::Format_RGBA8888_Premultiplied);
    image.setDevicePixelRatio(pixelRatio);
    image.fill(Qt::transparent);
    return image;
}

/// Something that lies over the picture, and may be dragged. All calls come from the window's thread.
class Overlay {
public:
    struct View {
        Viewpoint viewpoint;
        QSizeF size;
        double pixelRatio = 1;
        bool isInWindow = true; ///< or else only what lies on the sphere is wanted, and no controls

        Direction directionAt(QPointF point) const { return viewpoint.directionAt(point, size); }
        std::optional<QPointF> pointOf(const Direction& direction) const {
            return viewpoint.pointOf(direction, size);
        }
    };

    virtual ~Overlay() = default;

    virtual void addMarks(const View& view, std::vector<Mark>& marks) = 0;
    /// Whether a press here goes to the overlay, and does not turn the view.
    virtual bool covers(const View& view, QPointF point) const = 0;
    virtual void press(const View& view, QPointF point) = 0;
    virtual void drag(const View& /*view*/, QPointF /*point*/) {}
    virtual void release() {}
};

} // namespace periphon
