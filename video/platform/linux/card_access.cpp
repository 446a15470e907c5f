#include "video/platform/card_access.h"

#include <QGuiApplication>
#include <QOpenGLContext>
#include <qpa/qplatformnativeinterface.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <fcntl.h>
#include <unistd.h>

namespace periphon {
namespace {

/// The file of the card that draws; null if EGL does not tell.
const char* renderNodeOf(EGLDisplay display) {
    const auto askDisplay =
        reinterpret_cast<PFNEGLQUERYDISPLAYATTRIBEXTPROC>(eglGetProcAddress("eglQueryDisplayAttribEXT"));
    const auto askDevice =
        reinterpret_cast<PFNEGLQUERYDEVICESTRINGEXTPROC>(eglGetProcAddress("eglQueryDeviceStringEXT"));
    EGLAttrib attribute = 0;
    if (askDisplay == nullptr || askDevice == nullptr ||
        askDisplay(display, EGL_DEVICE_EXT, &attribute) != EGL_TRUE) {
        return nullptr;
    }
    const auto device = std::bit_cast<EGLDeviceEXT>(attribute);
    return QByteArray(askDevice(device, EGL_EXTENSIONS)).contains("EGL_EXT_device_drm_render_node")
               ? askDevice(device, EGL_DRM_RENDER_NODE_FILE_EXT)
               : nullptr;
}

} // namespace

bool hasVaapiCard(const std::filesystem::path& devices) {
    std::error_code error;
    QStringList drivers;
    for (const auto& entry : std::filesystem::directory_iterator(devices, error)) {
        if (entry.path().filename().native().starts_with("renderD")) {
            drivers
                << std::filesystem::read_symlink(entry.path() / "device/driver", error).filename().c_str();
        }
    }
    // Beside NVIDIA's own driver, EGL may choose another card than the user has set up for GLX.
    return !drivers.contains("nvidia") && std::ranges::any_of(drivers, [](const QString& driver) {
        return QStringList{"i915", "xe", "amdgpu", "radeon", "nouveau"}.contains(driver);
    });
}

// libmpv takes the first way that it is given, and tries no other. The card's own file works under any
// display server, XWayland too, and is surely the card that draws.
CardAccess::CardAccess() {
    if (eglGetCurrentContext() == EGL_NO_CONTEXT) {
        return;
    }
    if (const char* node = renderNodeOf(eglGetCurrentDisplay())) {
        card_.render_fd = open(node, O_RDWR | O_CLOEXEC);
    }
    if (card_.render_fd >= 0) {
        parameters_.push_back({MPV_RENDER_PARAM_DRM_DISPLAY_V2, &card_});
        return;
    }
    const bool isX11 = QGuiApplication::platformName() == "xcb";
    QPlatformNativeInterface* platform = QGuiApplication::platformNativeInterface();
    if (platform != nullptr && (isX11 || QGuiApplication::platformName().startsWith("wayland"))) {
        parameters_.push_back({isX11 ? MPV_RENDER_PARAM_X11_DISPLAY : MPV_RENDER_PARAM_WL_DISPLAY,
                               platform->nativeResourceForIntegration("display")});
    }
}

CardAccess::~CardAccess() {
    if (card_.render_fd >= 0) {
        close(card_.render_fd);
    }
}

} // namespace periphon
