#include "tests/desk/compositor.h"

#include "tests/desk/screen.h"
#include "tests/support/files.h"

#include <QFileInfo>

#include <unistd.h>

namespace periphon::test {

QProcessEnvironment onWayland(const QString& socket) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.remove("DISPLAY");
    environment.remove("QT_QPA_PLATFORM");
    environment.insert("WAYLAND_DISPLAY", socket);
    return environment;
}

Weston::Weston() {
    // Weston learns where the mouse is only as it comes in.
    Screen::xdotool(QString("mousemove %1 %2").arg(kSize.width() + 50).arg(kSize.height() + 50));
    const QString settings =
        writeBytes("weston.ini", "[shell]\nbackground-color=0xff006060\n"
                                 "startup-animation=none\nclose-animation=none\n"
                                 "[launcher]\nicon=none\npath=/bin/true\n" // in place of a terminal
                                 "[input-method]\npath=\n");
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("XDG_RUNTIME_DIR", folder_.path());
    server_.setProcessEnvironment(environment);
    server_.setStandardErrorFile(QProcess::nullDevice());
    server_.start("weston",
                  {"--backend=x11-backend.so", "--use-pixman", "--socket=wayland-1", "--idle-time=0",
                   "--config=" + settings, QString("--width=%1").arg(kSize.width()),
                   QString("--height=%1").arg(kSize.height())});
    if (!eventually([this] { return QFileInfo::exists(socket()); })) {
        qFatal("Weston does not start");
    }
}

Sway::Sway(double scale) {
    QFile settings(folder_.filePath("config"));
    if (!settings.open(QIODevice::WriteOnly)) {
        qFatal("Sway's settings cannot be written");
    }
    settings.write(
        QString("xwayland disable\nswaybg_command -\ndefault_border none\noutput * mode %1x%2 scale %3\n")
            .arg(kPixels.width())
            .arg(kPixels.height())
            .arg(scale)
            .toUtf8());
    settings.close();

    if (geteuid() == 0) { // Sway does not run as root
        constexpr uid_t kNobody = 65534;
        if (chown(qPrintable(folder_.path()), kNobody, kNobody) != 0 ||
            chown(qPrintable(settings.fileName()), kNobody, kNobody) != 0) {
            qFatal("Sway's folder cannot be handed over");
        }
        server_.setChildProcessModifier([] {
            if (setgid(kNobody) == 0 && setuid(kNobody) == 0) {
                prctl(PR_SET_PDEATHSIG, SIGKILL); // afterwards, since a change of user clears it
            }
        });
    }
    QProcessEnvironment environment;
    environment.insert("PATH", qEnvironmentVariable("PATH"));
    environment.insert("XDG_RUNTIME_DIR", folder_.path());
    environment.insert("SWAYSOCK", folder_.filePath("control"));
    environment.insert("WLR_BACKENDS", "headless");
    environment.insert("WLR_RENDERER", "pixman");
    server_.setProcessEnvironment(environment);
    server_.setStandardErrorFile(QProcess::nullDevice());
    server_.start("sway", {"--unsupported-gpu", "--config", settings.fileName()});
    if (!eventually([this] { return tell({"-t", "get_outputs"}).contains("HEADLESS-1"); })) {
        qFatal("Sway does not start");
    }

    // An idle keyboard, since a program would miss the first keys of one that has only just been plugged in.
    keyboard_.setProcessEnvironment(onWayland(socket()));
    keyboard_.start("wtype", {"-s", "600000"});
    if (!eventually([this] { return tell({"-t", "get_inputs"}).contains("keyboard"); })) {
        qFatal("Sway takes no keyboard");
    }
}

QByteArray Sway::tell(const QStringList& arguments) const {
    return run("swaymsg", QStringList{"--raw", "--socket", folder_.filePath("control")} + arguments).output;
}

void Sway::type(const QString& words) const {
    run("wtype", words.split(' '), onWayland(socket()));
}

QImage Sway::screenshot(int screen) const {
    return QImage::fromData(
        run("grim", {"-t", "ppm", "-o", QString("HEADLESS-%1").arg(screen), "-"}, onWayland(socket()))
            .output);
}

} // namespace periphon::test
