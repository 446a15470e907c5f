#include "video/headset/xr_platform.h"

#include <QOpenGLContext>

// After Qt's, since Xlib defines many common words.
#include <EGL/egl.h>
#include <GL/glx.h>

#define XR_USE_GRAPHICS_API_OPENGL
#define XR_USE_PLATFORM_EGL
#define XR_USE_PLATFORM_XLIB
#define XR_USE_TIMESPEC
#include <openxr/openxr_platform.h>

namespace periphon::xr {
namespace {

XrGraphicsBindingOpenGLXlibKHR currentGlxBinding() {
    XrGraphicsBindingOpenGLXlibKHR binding{.type = XR_TYPE_GRAPHICS_BINDING_OPENGL_XLIB_KHR,
                                           .xDisplay = glXGetCurrentDisplay(),
                                           .glxDrawable = glXGetCurrentDrawable(),
                                           .glxContext = glXGetCurrentContext()};
    int id = 0;
    int screen = 0;
    glXQueryContext(binding.xDisplay, binding.glxContext, GLX_FBCONFIG_ID, &id);
    glXQueryContext(binding.xDisplay, binding.glxContext, GLX_SCREEN, &screen);
    const std::array wanted{GLX_FBCONFIG_ID, id, 0};
    int count = 0;
    const std::unique_ptr<GLXFBConfig, decltype(&std::free)> configs(
        glXChooseFBConfig(binding.xDisplay, screen, wanted.data(), &count), std::free);
    if (count > 0) {
        int visual = 0;
        binding.glxFBConfig = *configs;
        glXGetFBConfigAttrib(binding.xDisplay, binding.glxFBConfig, GLX_VISUAL_ID, &visual);
        binding.visualid = visual;
    }
    return binding;
}

} // namespace

// The newest version that it names is only the newest that it was tested with.
std::pair<int, int> oldestOpenGl(const Runtime& runtime) {
    XrGraphicsRequirementsOpenGLKHR needs{XR_TYPE_GRAPHICS_REQUIREMENTS_OPENGL_KHR};
    check(runtime.function<PFN_xrGetOpenGLGraphicsRequirementsKHR>("xrGetOpenGLGraphicsRequirementsKHR")(
              runtime.instance(), runtime.system(), &needs),
          "tell its needs");
    return {XR_VERSION_MAJOR(needs.minApiVersionSupported), XR_VERSION_MINOR(needs.minApiVersionSupported)};
}

void createSession(const Runtime& runtime, XrSession* session) {
    QOpenGLContext& context = *QOpenGLContext::currentContext();
    const auto* egl = context.nativeInterface<QNativeInterface::QEGLContext>();
    if (egl != nullptr && !runtime.has(kEglExtension)) {
        throw Failure(QObject::tr("This OpenXR runtime takes no pictures through EGL. Start Periphon with "
                                  "QT_QPA_PLATFORM=xcb and QT_XCB_GL_INTEGRATION=xcb_glx."));
    }
    const auto create = [&](const auto& binding) {
        const XrSessionCreateInfo wish{XR_TYPE_SESSION_CREATE_INFO, &binding, 0, runtime.system()};
        check(xrCreateSession(runtime.instance(), &wish, session),
              "share pictures with this graphics driver");
    };
    if (egl != nullptr) {
        create(XrGraphicsBindingEGLMNDX{XR_TYPE_GRAPHICS_BINDING_EGL_MNDX, nullptr, eglGetProcAddress,
                                        egl->display(), egl->config(), egl->nativeContext()});
    } else {
        create(currentGlxBinding());
    }
}

std::vector<unsigned> texturesOf(XrSwapchain swapchain) {
    std::vector<unsigned> textures;
    for (const XrSwapchainImageOpenGLKHR& image :
         listOf(XrSwapchainImageOpenGLKHR{XR_TYPE_SWAPCHAIN_IMAGE_OPENGL_KHR}, "list its images",
                [=](std::uint32_t room, std::uint32_t*count, XrSwapchainImageOpenGLKHR*images) {
                    return xrEnumerateSwapchainImages(swapchain, room, count,
                                                      reinterpret_cast<XrSwapchainImageBaseHeader*>(images));
                })) {
        textures.push_back(image.image);
    }
    return textures;
}

// Our clock is CLOCK_MONOTONIC.
bool matchClocks(const Runtime& runtime, RuntimeClock& clock) {
    if (!runtime.has(kTimeExtension)) {
        return false;
    }
    const auto now = std::chrono::floor<std::chrono::seconds>(Clock::now());
    const timespec ours{now.time_since_epoch().count(), 0};
    XrTime theirs = 0;
    check(runtime.function<PFN_xrConvertTimespecTimeToTimeKHR>("xrConvertTimespecTimeToTimeKHR")(
              runtime.instance(), &ours, &theirs),
          "tell the time");
    clock.match(theirs, now);
    return true;
}

} // namespace periphon::xr
