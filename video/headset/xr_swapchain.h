#pragma once

#include "video/headset/xr_session.h"

#include <QOpenGLExtraFunctions>

namespace periphon::xr {

/// Images of one size that the runtime shows. Make, use and destroy it with the session's context current.
class Swapchain : private QOpenGLExtraFunctions {
public:
    Swapchain(const Session& session, QSize size);
    ~Swapchain();

    QSize size() const { return size_; }
    /// Takes the next image from the runtime, unless one is held already. It may wait.
    void hold();
    /// Makes the held image the frame buffer.
    void bind();
    /// Fills the held image from one of the same size.
    void fill(const QImage& image);
    /// Returns the held image to the runtime, whose layers then show it.
    void release();
    XrSwapchainSubImage part(const XrRect2Di& area) const { return {swapchain_.get(), area}; }
    XrSwapchainSubImage whole() const { return part({{}, {size_.width(), size_.height()}}); }

private:
    const Session& session_;
    QSize size_;
    Owned<XrSwapchain, xrDestroySwapchain> swapchain_;
    std::vector<unsigned> textures_;
    GLuint frameBuffer_ = 0;
    std::optional<std::uint32_t> held_;
};

} // namespace periphon::xr
