#pragma once

#include "video/picture/planar_frame.h"

#include <functional>
#include <optional>

namespace periphon {

/// Takes the decoder's planes from libmpv, which has no call that gives them.
///
/// libmpv gets all its OpenGL functions from its user. Those from here are the real ones, except that an
/// upload is copied to memory in place of a texture, and nothing is drawn. The copies are reused once they
/// are free.
class PlaneTap {
public:
    PlaneTap();

    /// For `mpv_opengl_init_params`. The context must be current, here and below.
    static void* glFunction(void* unused, const char* name);

    /// Gives the planes that libmpv uploads during `render`, without their colour coding. Nothing, unless
    /// they are three, and their samples take as many bytes as `bits` need.
    std::optional<PlanarFrame> capture(int bits, const std::function<void()>& render);

private:
    class Buffers;
    std::shared_ptr<Buffers> buffers_;
};

} // namespace periphon
