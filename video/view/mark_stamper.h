#pragma once

#include <QImage>
#include <QOpenGLExtraFunctions>
#include <QOpenGLFramebufferObject>

#include <memory>

namespace periphon {

/// Lays small images over the frame buffer with no shader. Mesa's software driver takes a fifth of a second
/// to compile even the plainest one, and the first sound would wait for that. It needs a current desktop
/// OpenGL context.
class MarkStamper : private QOpenGLExtraFunctions {
public:
    MarkStamper() { initializeOpenGLFunctions(); }

    /// `corner` counts from the top left of a frame buffer of `pixels`.
    void stamp(const QImage& image, QPoint corner, QSize pixels);

private:
    std::unique_ptr<QOpenGLFramebufferObject> patch_;
};

} // namespace periphon
