#include "app/features/show/idle_inhibitor.h"

#include <QGuiApplication>
#include <qpa/qplatformnativeinterface.h> // Qt has no public way to a window's wl_surface

#include <idle_inhibit_client.h>
#include <idle_inhibit_code.h>

namespace periphon {
namespace {

using InhibitManager = zwp_idle_inhibit_manager_v1;

/// Null if the compositor has none. On a queue of our own, the wait runs none of Qt's handlers.
InhibitManager* bindInhibitManager(wl_display* display, wl_event_queue* queue) {
    static constexpr wl_registry_listener kListener{
        .global =
            [](void* manager, wl_registry* registry, uint32_t name, const char* interface,
               uint32_t /*version*/) {
                if (qstrcmp(interface, zwp_idle_inhibit_manager_v1_interface.name) == 0) {
                    *static_cast<void**>(manager) =
                        wl_registry_bind(registry, name, &zwp_idle_inhibit_manager_v1_interface, 1);
                }
            },
        .global_remove = [](void* /*manager*/, wl_registry* /*registry*/, uint32_t /*name*/) {}};

    void* queuedDisplay = wl_proxy_create_wrapper(display);
    wl_proxy_set_queue(static_cast<wl_proxy*>(queuedDisplay), queue);
    wl_registry* registry = wl_display_get_registry(static_cast<wl_display*>(queuedDisplay));
    wl_proxy_wrapper_destroy(queuedDisplay);

    void* manager = nullptr;
    wl_registry_add_listener(registry, &kListener, static_cast<void*>(&manager));
    wl_display_roundtrip_queue(display, queue);
    wl_registry_destroy(registry);
    return static_cast<InhibitManager*>(manager);
}

} // namespace

IdleInhibitor::IdleInhibitor(QWindow& window)
    : queue_(nullptr, wl_event_queue_destroy), inhibitor_(nullptr, zwp_idle_inhibitor_v1_destroy) {
    if (!QGuiApplication::platformName().startsWith("wayland")) {
        return;
    }
    QPlatformNativeInterface* native = QGuiApplication::platformNativeInterface();
    auto* display = static_cast<wl_display*>(native->nativeResourceForIntegration("wl_display"));
    auto* surface = static_cast<wl_surface*>(native->nativeResourceForWindow("surface", &window));
    if (display == nullptr || surface == nullptr) {
        return;
    }
    queue_.reset(wl_display_create_queue(display));
    if (InhibitManager* manager = bindInhibitManager(display, queue_.get())) {
        inhibitor_.reset(zwp_idle_inhibit_manager_v1_create_inhibitor(manager, surface));
        zwp_idle_inhibit_manager_v1_destroy(manager); // the inhibitor outlives it
    }
}

} // namespace periphon
