// What libmpv needs to hand a decoded frame to OpenGL without a copy. NVDEC needs nothing. VA-API needs a
// context on EGL, and a way to the card.
#pragma once

#include <mpv/render_gl.h>

#include <filesystem>
#include <vector>

namespace periphon {

/// Whether a card's driver is one that decodes through VA-API. `devices` is the kernel's folder of cards.
bool hasVaapiCard(const std::filesystem::path& devices = "/sys/class/drm");

/// Make it with the context current. It must outlive libmpv's renderer.
class CardAccess {
public:
    CardAccess();
    ~CardAccess();
    CardAccess(const CardAccess&) = delete;
    CardAccess& operator=(const CardAccess&) = delete;

    /// To add to those of `mpv_render_context_create`. Empty unless the context is on EGL.
    const std::vector<mpv_render_param>& parameters() const { return parameters_; }

private:
    mpv_opengl_drm_params_v2 card_{.fd = -1, .render_fd = -1};
    std::vector<mpv_render_param> parameters_;
};

} // namespace periphon
