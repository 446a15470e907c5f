// Private Wayland compositors, with software drawing.
#pragma once

#include "tests/desk/daemon.h"

#include <QImage>
#include <QTemporaryDir>

namespace periphon::test {

/// The environment of a program that has this compositor, and no X server.
QProcessEnvironment onWayland(const QString& socket);

/// Weston, which like GNOME leaves a window to draw its own frame. It runs in the top left of the `Screen`,
/// which lends it a mouse, keys and a frame buffer.
class Weston {
public:
    static constexpr QSize kSize{1280, 720};

    Weston();

    QString socket() const { return folder_.filePath("wayland-1"); }

private:
    QTemporaryDir folder_;
    Daemon server_;
};

/// Sway with no display at all, for fractional scales, several screens and workspaces. Its screens are named
/// HEADLESS-1 and so on.
class Sway {
public:
    static constexpr QSize kPixels{1200, 720};

    explicit Sway(double scale = 1);

    QString socket() const { return folder_.filePath("wayland-1"); }
    /// Runs swaymsg, and returns what it printed.
    QByteArray tell(const QStringList& arguments) const;
    /// Runs wtype.
    void type(const QString& words) const;
    QImage screenshot(int screen = 1) const;

private:
    QTemporaryDir folder_;
    Daemon server_;
    Daemon keyboard_;
};

} // namespace periphon::test
