#include "video/headset/xr_runtime.h"

#include "engine/base/time_limit.h"

#include <QObject>

namespace periphon::xr {
namespace {

constinit TimeLimit instanceDestruction(std::chrono::milliseconds(700));

QStringList availableExtensions() {
    try {
        QStringList names;
        for (const XrExtensionProperties& extension :
             listOf(XrExtensionProperties{XR_TYPE_EXTENSION_PROPERTIES}, "list its extensions",
                    [](auto... list) { return xrEnumerateInstanceExtensionProperties(nullptr, list...); })) {
            names << extension.extensionName;
        }
        return names;
    } catch (const Failure&) {
        throw Failure(
            QObject::tr("A VR headset needs an OpenXR runtime, and none is set up. Install SteamVR, "
                        "Monado or WiVRn, and make it the active runtime. WiVRn is that only once its "
                        "headset has connected."),
            Failure::Cause::NoRuntime);
    }
}

} // namespace

void failAsLost() {
    throw Failure(
        QObject::tr("The VR headset or its runtime has gone. Check the cable, or start the runtime again."));
}

void check(XrResult result, const char* task) {
    if (result == XR_ERROR_INSTANCE_LOST || result == XR_ERROR_SESSION_LOST ||
        result == XR_SESSION_LOSS_PENDING) {
        failAsLost();
    }
    if (XR_FAILED(result)) {
        throw Failure(QObject::tr("The OpenXR runtime could not %1 (error %2). Start the runtime again.")
                          .arg(task)
                          .arg(result));
    }
}

XrResult destroyInstanceInTime(XrInstance instance) {
    return instanceDestruction.run([instance] { xrDestroyInstance(instance); }) ? XR_SUCCESS
                                                                                : XR_TIMEOUT_EXPIRED;
}

Runtime::Runtime() {
    if (instanceDestruction.isOverdue()) { // the loader would wait for that call
        throw Failure(
            QObject::tr("The OpenXR runtime has not let go of the VR headset. Update SteamVR to 2.11 or "
                        "later, and start Periphon again."));
    }
    const QStringList offered = availableExtensions();
    if (!offered.contains(kOpenGlExtension)) {
        throw Failure(
            QObject::tr("The OpenXR runtime takes no pictures from OpenGL. Use SteamVR, Monado or WiVRn."));
    }
    std::vector<const char*> names;
    for (const char* name :
         {kOpenGlExtension, kEglExtension, kSphereExtension, kTimeExtension, kPresenceExtension}) {
        if (offered.contains(name)) {
            names.push_back(name);
            extensions_ << name;
        }
    }
    const XrInstanceCreateInfo info{.type = XR_TYPE_INSTANCE_CREATE_INFO,
                                    .applicationInfo = {"Periphon", 1, "", 0, XR_MAKE_VERSION(1, 0, 0)},
                                    .enabledExtensionCount = static_cast<std::uint32_t>(names.size()),
                                    .enabledExtensionNames = names.data()};
    const XrResult made = xrCreateInstance(&info, instance_.out());
    if (made == XR_ERROR_LIMIT_REACHED) {
        throw Failure(QObject::tr("The VR headset is in use."), Failure::Cause::InUse);
    }
    if (XR_FAILED(made)) {
        throw Failure(QObject::tr("The OpenXR runtime is not running. Start SteamVR, Monado or WiVRn."));
    }
    XrInstanceProperties runtime{XR_TYPE_INSTANCE_PROPERTIES};
    check(xrGetInstanceProperties(instance(), &runtime), "give its name");

    const XrSystemGetInfo form{XR_TYPE_SYSTEM_GET_INFO, nullptr, XR_FORM_FACTOR_HEAD_MOUNTED_DISPLAY};
    if (XR_FAILED(xrGetSystem(instance(), &form, &system_))) {
        throw Failure(
            QObject::tr("%1 finds no VR headset. Connect it, and switch it on.").arg(runtime.runtimeName));
    }
    XrSystemProperties headset{XR_TYPE_SYSTEM_PROPERTIES};
    check(xrGetSystemProperties(instance(), system_, &headset), "describe the headset");
    name_ = QObject::tr("%1, through %2").arg(headset.systemName, runtime.runtimeName);
    longestSide_ = static_cast<int>(std::min({headset.graphicsProperties.maxSwapchainImageWidth,
                                              headset.graphicsProperties.maxSwapchainImageHeight, 8192U}));
}

} // namespace periphon::xr
