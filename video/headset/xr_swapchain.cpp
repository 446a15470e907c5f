#include "video/headset/xr_swapchain.h"

#include "video/headset/xr_platform.h"

#include <QImage>

namespace periphon::xr {

// A runtime takes any other format for linear light. Our pixels are encoded already, and OpenGL leaves them
// so while GL_FRAMEBUFFER_SRGB is off.
Swapchain::Swapchain(const Session& session, QSize size) : session_(session), size_(size) {
    initializeOpenGLFunctions();
    const XrSwapchainCreateInfo info{.type = XR_TYPE_SWAPCHAIN_CREATE_INFO,
                                     .usageFlags = XR_SWAPCHAIN_USAGE_COLOR_ATTACHMENT_BIT |
                                                   XR_SWAPCHAIN_USAGE_SAMPLED_BIT |
                                                   XR_SWAPCHAIN_USAGE_TRANSFER_DST_BIT,
                                     .format = GL_SRGB8_ALPHA8,
                                     .sampleCount = 1,
                                     .width = static_cast<std::uint32_t>(size.width()),
                                     .height = static_cast<std::uint32_t>(size.height()),
                                     .faceCount = 1,
                                     .arraySize = 1,
                                     .mipCount = 1};
    session.checkWithContext("make its images",
                             [&] { return xrCreateSwapchain(session.handle(), &info, swapchain_.out()); });
    textures_ = texturesOf(swapchain_.get());
    session.restoreContext();
}

Swapchain::~Swapchain() {
    glDeleteFramebuffers(1, &frameBuffer_);
    glFinish(); // nothing may still be drawing into the images
    swapchain_.reset();
    session_.restoreContext();
}

void Swapchain::hold() {
    if (!held_) {
        session_.checkWithContext("lend an image", [this] {
            return xrAcquireSwapchainImage(swapchain_.get(), nullptr, &held_.emplace());
        });
        const XrSwapchainImageWaitInfo wait{XR_TYPE_SWAPCHAIN_IMAGE_WAIT_INFO, nullptr, XR_INFINITE_DURATION};
        session_.checkWithContext("free an image",
                                  [&] { return xrWaitSwapchainImage(swapchain_.get(), &wait); });
    }
}

void Swapchain::bind() {
    if (frameBuffer_ == 0) {
        glGenFramebuffers(1, &frameBuffer_);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, frameBuffer_);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, textures_.at(held_.value()),
                           0);
}

void Swapchain::fill(const QImage& image) {
    const QImage bottomFirst = image.transformed(QTransform::fromScale(1, -1))
                                   .convertToFormat(QImage::Format_RGBA8888_Premultiplied);
    glBindTexture(GL_TEXTURE_2D, textures_.at(held_.value()));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size_.width(), size_.height(), GL_RGBA, GL_UNSIGNED_BYTE,
                    bottomFirst.constBits());
    glBindTexture(GL_TEXTURE_2D, 0);
}

void Swapchain::release() {
    held_.reset();
    session_.checkWithContext("take an image back",
                              [this] { return xrReleaseSwapchainImage(swapchain_.get(), nullptr); });
}

} // namespace periphon::xr
