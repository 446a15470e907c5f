#pragma once

#include <QOpenGLContext>
#include <QOpenGLExtraFunctions>

#include <string_view>

namespace periphon {

/// One of the current context's functions, for libmpv. Version 0.41.0 makes a fence for every frame and never
/// frees it, so it is given none; it has no other use for them without its advanced control.
inline void* glFunctionForMpv(void* /*unused*/, const char* name) {
    GLsync (*const noFence)(GLenum, GLbitfield) = [](GLenum /*condition*/, GLbitfield /*flags*/) {
        return GLsync();
    };
    return std::string_view(name) == "glFenceSync"
               ? reinterpret_cast<void*>(noFence)
               : reinterpret_cast<void*>(QOpenGLContext::currentContext()->getProcAddress(name));
}

} // namespace periphon
