#include "app/platform/screen_awake.h"

#include <QDBusConnection>
#include <QDBusMessage>
#include <QDBusPendingReply>
#include <QGuiApplication>
#include <QTimer>
#include <qpa/qplatformnativeinterface.h> // Qt has no public way to a window's wl_surface

#include <idle_inhibit_client.h>
#include <idle_inhibit_code.h>
#include <xcb/xcb.h>

namespace periphon {
namespace {

QDBusPendingCall askScreenSaver(const char* method, const QVariantList& arguments) {
    QDBusMessage call = QDBusMessage::createMethodCall(
        "org.freedesktop.ScreenSaver", "/org/freedesktop/ScreenSaver", "org.freedesktop.ScreenSaver", method);
    call.setArguments(arguments);
    return QDBusConnection::sessionBus().asyncCall(call);
}

/// For GNOME and KDE.
class DBusInhibitor final : public QDBusPendingCallWatcher {
public:
    explicit DBusInhibitor(QObject* parent)
        : QDBusPendingCallWatcher(askScreenSaver("Inhibit", {"Periphon", "A show is running"}), parent) {}
    ~DBusInhibitor() override {
        if (const QDBusPendingReply<uint> cookie = *this; cookie.isValid()) {
            askScreenSaver("UnInhibit", {cookie.value()});
        }
    }
};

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

/// For a compositor such as Sway, which has the idle-inhibit protocol.
void inhibitOnWayland(QWindow& window, const QObject& owner) {
    QPlatformNativeInterface* native = QGuiApplication::platformNativeInterface();
    auto* display = static_cast<wl_display*>(native->nativeResourceForIntegration("wl_display"));
    auto* surface = static_cast<wl_surface*>(native->nativeResourceForWindow("surface", &window));
    if (display == nullptr || surface == nullptr) {
        return;
    }
    wl_event_queue* queue = wl_display_create_queue(display);
    InhibitManager* manager = bindInhibitManager(display, queue);
    if (manager == nullptr) {
        wl_event_queue_destroy(queue);
        return;
    }
    QObject::connect(&owner, &QObject::destroyed,
                     [queue, inhibitor = zwp_idle_inhibit_manager_v1_create_inhibitor(manager, surface)] {
                         zwp_idle_inhibitor_v1_destroy(inhibitor);
                         wl_event_queue_destroy(queue);
                     });
    zwp_idle_inhibit_manager_v1_destroy(manager); // the inhibitor outlives it
}

} // namespace

ScreenAwake::ScreenAwake(QWindow& window) {
    new DBusInhibitor(this);
    if (QGuiApplication::platformName().startsWith("wayland")) {
        inhibitOnWayland(window, *this);
    } else if (const auto* x11 = qGuiApp->nativeInterface<QNativeInterface::QX11Application>()) {
        auto* timer = new QTimer(this); // a bare X server is told that there has been activity
        timer->callOnTimeout([connection = x11->connection()] {
            xcb_force_screen_saver(connection, XCB_SCREEN_SAVER_RESET);
            xcb_flush(connection);
        });
        timer->start(1000);
    }
}

} // namespace periphon
