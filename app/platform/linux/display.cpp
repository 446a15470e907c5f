#include "app/platform/display.h"

#include <QDir>

namespace periphon {
namespace {

constexpr const char* kWithoutAWindow = " \"periphon render\" writes the sound to a file.";

/// Qt's platform plug-ins, in the order in which it tries them.
QStringList platformsWanted() {
    QStringList platforms;
    for (const QString& choice : qEnvironmentVariable("QT_QPA_PLATFORM").split(';', Qt::SkipEmptyParts)) {
        platforms << choice.section(':', 0, 0);
    }
    if (!platforms.isEmpty()) {
        return platforms;
    }
    if (!qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY")) {
        platforms << "wayland";
    }
    if (!qEnvironmentVariableIsEmpty("DISPLAY")) {
        platforms << "xcb";
    }
    return platforms;
}

/// Qt's message ends "Available platform plugins are: a, b, c.", unless it has found none.
QStringList platformsInstalled(const QString& qtMessage) {
    return qtMessage.section("plugins are:", 1).remove('.').simplified().split(", ");
}

QString platformTrouble(const QString& platform, bool isInstalled) {
    if (platform.startsWith("wayland")) {
        return isInstalled
                   ? "The Wayland compositor does not answer; check WAYLAND_DISPLAY and XDG_RUNTIME_DIR."
                   : "Qt's Wayland plug-in is missing; install qt6-wayland (on Fedora, qt6-qtwayland).";
    }
    if (platform == "xcb") {
        return isInstalled
                   ? "The X server does not answer; check DISPLAY and XAUTHORITY."
                   : "Qt's X11 plug-in is missing; install qt6-qpa-plugins (on Fedora, qt6-qtbase-gui).";
    }
    return QString("Qt's platform \"%1\" %2; check QT_QPA_PLATFORM.")
        .arg(platform, isInstalled ? "does not start" : "is not installed");
}

} // namespace

bool hasDisplay() {
    return !platformsWanted().isEmpty();
}

QString noDisplayMessage() {
    // A remote login has neither variable, though the user's desktop may be running.
    const QString runtime = qEnvironmentVariable("XDG_RUNTIME_DIR");
    const QStringList sockets =
        runtime.isEmpty() ? QStringList() : QDir(runtime).entryList({"wayland-?"}, QDir::System);
    return "There is no display to open a window on: neither WAYLAND_DISPLAY nor DISPLAY is set." +
           (sockets.isEmpty()
                ? ""
                : " For this computer's desktop, set WAYLAND_DISPLAY=" + sockets.first() + ".") +
           kWithoutAWindow;
}

QString explainDisplayError(const QString& qtMessage) {
    if (!qtMessage.contains("platform plugin") || platformsWanted().isEmpty()) {
        return qtMessage;
    }
    QString text = "The window cannot be opened.";
    for (const QString& platform : platformsWanted()) {
        text += " " + platformTrouble(platform, platformsInstalled(qtMessage).contains(platform));
    }
    return text + kWithoutAWindow;
}

} // namespace periphon
