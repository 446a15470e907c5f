#include "tests/desk/desk.h"

#include "tests/desk/compositor.h"
#include "tests/support/files.h"

#include <QDir>
#include <QTest>

namespace periphon::test {

QProcessEnvironment Desk::environment() const {
    QProcessEnvironment all =
        waylandSocket.isEmpty() ? QProcessEnvironment::systemEnvironment() : onWayland(waylandSocket);
    // Mesa's driver is unloaded before the leak check, which then cannot tell its memory from ours.
    all.insert("ASAN_OPTIONS", "detect_leaks=0:verify_asan_link_order=0");
    for (const auto& [name, value] : variables) {
        all.insert(name, value);
    }
    return all;
}

void Desk::launch(const QStringList& arguments, bool keepSettings) {
    player.end(SIGKILL);
    if (!keepSettings) {
        QDir(server.home() + "/periphon").removeRecursively();
    }
    messages_.clear();
    player.setProcessEnvironment(environment());
    player.start(qEnvironmentVariable("PERIPHON_UNDER_TEST", PERIPHON_PROGRAM), standingOptions + arguments);
}

bool Desk::waitForWindow() {
    return eventually([this] {
        return Screen::xdotool("getactivewindow getwindowpid").toLongLong() == player.processId();
    });
}

int Desk::quit() {
    Screen::press("ctrl+q");
    return player.waitForFinished() && player.exitStatus() == QProcess::NormalExit ? player.exitCode() : -1;
}

QString Desk::messages() {
    player.waitForFinished(1);
    return messages_ += player.readAllStandardError();
}

void Desk::clearUp() {
    if (QTest::currentTestFailed()) {
        screen.live().save(QString("%1.png").arg(QTest::currentTestFunction()));
        qInfo() << messages() << player.state() << player.exitStatus() << player.exitCode();
    }
    player.end(SIGKILL);
    server.kill();
    removeProjects();
}

bool Desk::comesToShow(const QColor& colour, QPoint at) const {
    return eventually([&] { return isAlike(colourAt(at), colour); });
}

bool Desk::comesToFace(const QColor& colour, QPoint at) {
    return waitForWindow() && comesToShow(colour, at);
}

bool Desk::showFlat() const {
    const auto isButtonLit = [this] {
        const QColor colour = colourAt({1225, 686});
        return colour.blue() > colour.red() + 20;
    };
    if (!comesToAsk("— Periphon")) {
        return false;
    }
    Screen::press("v");
    return eventually(isButtonLit);
}

int Desk::countShown() const {
    int number = 0;
    for (int bit = 0; bit < 16; ++bit) { // above the marker of the view
        number |= (qGray(colourAt({40 + 80 * bit, 90}).rgb()) > 128 ? 1 : 0) << bit;
    }
    return number;
}

bool Desk::comesToAsk(const QString& title) {
    return eventually([&] { return Screen::xdotool("getactivewindow getwindowname").contains(title); });
}

bool Desk::drop(const QString& file, QPoint at) {
    constexpr QPoint kSource(1350, 50);
    const auto isThere = [&] { return isAlike(colourAt(kSource), Qt::white); };
    endOffer();
    eventually(std::not_fn(isThere));
    offerForDragging(file);
    return eventually(isThere) && dragFile(kSource, at);
}

void Desk::offerForDragging(const QString& file) {
    dragSource_.setProcessEnvironment(environment());
    dragSource_.start(PERIPHON_DRAG_SOURCE, {file});
}

bool Desk::dragFile(QPoint from, QPoint to) {
    QByteArray said;
    const auto comesToSay = [&](const char* word) {
        return eventually([&] {
            dragSource_.waitForReadyRead(1);
            return (said += dragSource_.readAllStandardOutput()).contains(word);
        });
    };
    Screen::xdotool(QString("mousemove %1 %2 mousedown 1").arg(from.x()).arg(from.y()));
    const bool isHeld = comesToSay("held");
    for (const int aside : {8, 4, 2, 1, 0}) {
        Screen::xdotool(QString("sleep 0.1 mousemove %1 %2").arg(to.x() + aside).arg(to.y()));
    }
    const bool isWelcome = isHeld && comesToSay("welcome");
    Screen::xdotool("mouseup 1");
    return isWelcome && comesToSay("dropped");
}

bool Desk::typeIntoDialog(const QString& text) {
    if (!eventually([] {
            const QString title = Screen::xdotool("getactivewindow getwindowname").trimmed();
            return !title.isEmpty() && !title.endsWith("Periphon");
        })) {
        return false;
    }
    run("xdotool", {"type", "--delay", "2", text});
    Screen::press("Return");
    return true;
}

bool Desk::exportTo(const QString& file) {
    if (!comesToAsk("Export")) {
        return false;
    }
    const QStringList before{Screen::xdotool("getactivewindow"), ""};
    Screen::press("alt+e");
    return eventually([&] { return !before.contains(Screen::xdotool("getactivewindow")); }) &&
           typeIntoDialog(file);
}

QPoint Desk::pointLeftBy(double degrees) {
    const double share = std::tan(Degrees(degrees).radians()) / std::tan((50_deg).radians());
    return kViewCentre - QPoint(static_cast<int>(std::lround(share * kViewCentre.x())), 0);
}

void Desk::clickTimeline(double share) {
    Screen::click({14 + static_cast<int>(share * (kWindow.width() - 28)), kWindow.height() - 44});
}

bool isAlike(const QColor& a, const QColor& b) {
    return std::max({std::abs(a.red() - b.red()), std::abs(a.green() - b.green()),
                     std::abs(a.blue() - b.blue())}) < 45;
}

} // namespace periphon::test
