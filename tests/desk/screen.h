#pragma once

#include "tests/desk/daemon.h"

#include <QFile>
#include <QImage>
#include <QTemporaryDir>

namespace periphon::test {

/// A private X server with software OpenGL, and a window manager that puts windows bare at the top left.
/// Making it sets DISPLAY for this process and all that it starts.
class Screen {
public:
    static constexpr QSize kSize{1400, 800};

    explicit Screen(QSize size = kSize);

    /// The server's own frame buffer: it changes as the screen does. Copy it for a screenshot.
    const QImage& live() const { return live_; }
    /// Runs xdotool, and returns what it printed.
    static QString xdotool(const QString& words);
    static void press(const QString& keys) { xdotool("key " + keys); }
    static void click(QPoint point);
    static void drag(QPoint from, QPoint to);

private:
    QTemporaryDir folder_;
    Daemon server_;
    Daemon windowManager_;
    QFile frameBuffer_;
    QImage live_;
};

} // namespace periphon::test
