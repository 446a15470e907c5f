#include "app/platform/screen_awake.h"

#include <QDBusConnection>
#include <QDBusMessage>
#include <QDBusPendingReply>
#include <QGuiApplication>
#include <xcb/xcb.h>

namespace periphon {
namespace {

QDBusPendingCall askScreenSaver(const char* method, const QVariantList& arguments) {
    QDBusMessage call = QDBusMessage::createMethodCall(
        "org.freedesktop.ScreenSaver", "/org/freedesktop/ScreenSaver", "org.freedesktop.ScreenSaver", method);
    call.setArguments(arguments);
    return QDBusConnection::sessionBus().asyncCall(call);
}

} // namespace

// GNOME and KDE are asked over D-Bus, and a compositor such as Sway by its own protocol. A bare X server is
// told that there has been activity.
ScreenAwake::ScreenAwake(QWindow& window) : inhibitor_(window) {
    connect(new QDBusPendingCallWatcher(askScreenSaver("Inhibit", {"Periphon", "A show is running"}), this),
            &QDBusPendingCallWatcher::finished, this, [this](const QDBusPendingCallWatcher* call) {
                const QDBusPendingReply<uint> reply = *call;
                cookie_ = reply.isValid() ? std::optional(reply.value()) : std::nullopt;
            });
    if (const auto* x11 = qGuiApp->nativeInterface<QNativeInterface::QX11Application>()) {
        timer_.callOnTimeout([connection = x11->connection()] {
            xcb_force_screen_saver(connection, XCB_SCREEN_SAVER_RESET);
            xcb_flush(connection);
        });
        timer_.start(1000);
    }
}

ScreenAwake::~ScreenAwake() {
    if (cookie_) {
        askScreenSaver("UnInhibit", {*cookie_});
    }
}

} // namespace periphon
