#include "tests/desk/screen.h"

#include "tests/support/files.h"

#include <QtEndian>

namespace periphon::test {

Screen::Screen(QSize size) : frameBuffer_(folder_.filePath("Xvfb_screen0")) {
    server_.setStandardErrorFile(QProcess::nullDevice());
    server_.start("Xvfb",
                  {"-displayfd", "1", "-nolisten", "tcp", "-noreset", "-nocursor", "-fbdir", folder_.path(),
                   "-screen", "0", QString("%1x%2x24").arg(size.width()).arg(size.height())});
    if (!server_.waitForReadyRead() || !frameBuffer_.open(QIODevice::ReadOnly)) {
        qFatal("Xvfb does not start");
    }
    qputenv("DISPLAY", ":" + server_.readLine().trimmed());
    qputenv("QT_QPA_PLATFORM", "xcb");
    qunsetenv("WAYLAND_DISPLAY");

    // An XWD file: a header whose first word is its size and whose twentieth counts the 12-byte colours after
    // it.
    const uchar* file = frameBuffer_.map(0, frameBuffer_.size());
    live_ = QImage(file + qFromBigEndian<quint32>(file) + 12 * qFromBigEndian<quint32>(file + 19 * 4),
                   size.width(), size.height(), QImage::Format_RGB32);

    const QString rules =
        writeBytes("openbox.xml", R"(<openbox_config xmlns="http://openbox.org/3.4/rc"><applications>
        <application class="*"><decor>no</decor><position force="yes"><x>0</x><y>0</y></position></application>
        </applications></openbox_config>)");
    windowManager_.setStandardErrorFile(QProcess::nullDevice());
    windowManager_.start("openbox", {"--sm-disable", "--config-file", rules});
    if (!eventually([] { return xdotool("get_num_desktops").toInt() > 0; })) {
        qFatal("openbox does not start");
    }
}

QString Screen::xdotool(const QString& words) {
    return run("xdotool", words.split(' ')).output.trimmed();
}

void Screen::click(QPoint point) {
    xdotool(QString("mousemove %1 %2 click 1").arg(point.x()).arg(point.y()));
}

void Screen::drag(QPoint from, QPoint to) {
    constexpr int kSteps = 20;
    QString words = QString("mousemove %1 %2 mousedown 1").arg(from.x()).arg(from.y());
    for (int step = 1; step <= kSteps; ++step) {
        const QPoint point = from + (to - from) * step / kSteps;
        words += QString(" sleep 0.02 mousemove %1 %2").arg(point.x()).arg(point.y());
    }
    xdotool(words + " mouseup 1");
}

} // namespace periphon::test
