#include "video/view/mark_stamper.h"

#include <QPainter>

namespace periphon {

void MarkStamper::stamp(const QImage& image, QPoint corner, QSize pixels) {
    const QRect area = QRect(corner, image.size()) & QRect({}, pixels);
    if (area.isEmpty()) {
        return;
    }
    const int bottom = pixels.height() - area.y() - area.height();
    QImage beneath(area.size(), QImage::Format_ARGB32_Premultiplied);
    glReadPixels(area.x(), bottom, area.width(), area.height(), GL_BGRA, GL_UNSIGNED_BYTE, beneath.bits());
    beneath = std::move(beneath).transformed(QTransform::fromScale(1, -1));
    QPainter(&beneath).drawImage(QRect(corner - area.topLeft(), image.size()), image);

    GLint screen = 0;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &screen);
    if (!patch_) {
        patch_ = std::make_unique<QOpenGLFramebufferObject>(1, 1);
    }
    glBindTexture(GL_TEXTURE_2D, patch_->texture());
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, area.width(), area.height(), 0, GL_BGRA, GL_UNSIGNED_BYTE,
                 beneath.constBits());
    // With the top row first on both sides, the driver makes this a plain copy.
    glBindFramebuffer(GL_READ_FRAMEBUFFER, patch_->handle());
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, screen);
    glBlitFramebuffer(0, 0, area.width(), area.height(), area.x(), bottom + area.height(),
                      area.x() + area.width(), bottom, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, screen);
}

} // namespace periphon
