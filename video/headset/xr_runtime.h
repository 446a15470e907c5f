#pragma once

#include <QStringList>
#include <openxr/openxr.h>

#include <memory>
#include <stdexcept>
#include <utility>

namespace periphon::xr {

/// Its message is for the user, and says what to do.
struct Failure : std::runtime_error {
    enum class Cause { NoRuntime, InUse, Other };

    explicit Failure(const QString& message, Cause why = Cause::Other)
        : std::runtime_error(message.toStdString()), cause(why) {}

    Cause cause;
};

/// Throws Failure unless the call succeeded. `task` follows "could not".
void check(XrResult result, const char* task);
/// For a runtime that has gone, or is about to.
[[noreturn]] void failAsLost();

/// Gives up after a moment, because SteamVR before about 2.11 never returns from it.
XrResult destroyInstanceInTime(XrInstance instance);

/// The one owner of a handle.
template <typename Handle, XrResult (*kDestroy)(Handle)>
class Owned {
public:
    Owned() = default;
    Owned(const Owned&) = delete;
    Owned& operator=(const Owned&) = delete;
    ~Owned() { reset(); }

    void reset() {
        if (handle_ != XR_NULL_HANDLE) {
            kDestroy(std::exchange(handle_, nullptr));
        }
    }

    Handle get() const { return handle_; }
    /// The output parameter for the call that creates the handle.
    Handle* out() { return &handle_; }

private:
    Handle handle_ = XR_NULL_HANDLE;
};

/// OpenXR's way of giving a list: once for the count, and once for the items.
template <typename Item, typename Call>
std::vector<Item> listOf(const Item& blank, const char* task, Call call) {
    std::uint32_t count = 0;
    check(call(0, &count, nullptr), task);
    std::vector<Item> items(count, blank);
    check(call(count, &count, items.data()), task);
    return items;
}

/// The active runtime, and its headset. A process can have one at a time.
class Runtime {
public:
    /// Throws Failure, which says what is missing.
    Runtime();

    XrInstance instance() const { return instance_.get(); }
    XrSystemId system() const { return system_; }
    bool has(const char* extension) const { return extensions_.contains(extension); }
    /// Such as "Valve Index, through Monado".
    const QString& name() const { return name_; }
    /// The size limit in pixels of a swapchain image, other than an eye's.
    int longestSide() const { return longestSide_; }

    /// Looks up a function of an enabled extension.
    template <typename Function>
    Function function(const char* name) const {
        PFN_xrVoidFunction found = nullptr;
        check(xrGetInstanceProcAddr(instance(), name, &found), "find a function");
        return reinterpret_cast<Function>(found);
    }

private:
    QStringList extensions_;
    Owned<XrInstance, destroyInstanceInTime> instance_;
    XrSystemId system_ = XR_NULL_SYSTEM_ID;
    QString name_;
    int longestSide_ = 0;
};

constexpr const char* kOpenGlExtension = "XR_KHR_opengl_enable";
constexpr const char* kEglExtension = "XR_MNDX_egl_enable";
constexpr const char* kSphereExtension = "XR_KHR_composition_layer_equirect2";
constexpr const char* kTimeExtension = "XR_KHR_convert_timespec_time";
constexpr const char* kPresenceExtension = "XR_EXT_user_presence";

} // namespace periphon::xr
