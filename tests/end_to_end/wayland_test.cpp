// The real program on Wayland compositors, with no X server that it could reach.

#include "tests/desk/clips.h"
#include "tests/desk/compositor.h"
#include "tests/desk/desk.h"
#include "tests/desk/ports.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QTest>

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr QRgb kDesktop = 0xff006060;
constexpr QRgb kNotice = 0xff3a2f1a;
constexpr QRgb kBar = 0xff16181b;
constexpr QRgb kStartButton = 0xff62c8dc;
constexpr QRgb kCard = 0xff0c0d0f;

/// The box round all patches of a colour, leaving out those as thin as text.
QRect areaOf(const QImage& image, const QColor& colour, int tolerance = 40) {
    const auto matches = [&](int x, int y) {
        const QRgb pixel = image.pixel(x, y);
        return std::max({std::abs(qRed(pixel) - colour.red()), std::abs(qGreen(pixel) - colour.green()),
                         std::abs(qBlue(pixel) - colour.blue())}) <= tolerance;
    };
    QRect area;
    for (int y = 0; y + 12 < image.height(); y += 2) {
        for (int x = 0; x + 12 < image.width(); x += 2) {
            if (std::ranges::all_of(std::array{0, 3, 6, 9, 12}, [&](int step) {
                    return matches(x + step, y + step) && matches(x + 12 - step, y + step);
                })) {
                area |= QRect(x, y, 13, 13);
            }
        }
    }
    return area;
}

/// Whether a marker is in the middle of a view that fills the image, and as wide as it should be.
bool isFilledFacing(const QImage& image, const QColor& colour) {
    const QRect area = areaOf(image, colour);
    const double width = image.width() * std::tan((4_deg).radians()) / std::tan((50_deg).radians());
    return (area.center() - image.rect().center()).manhattanLength() < 8 &&
           std::abs(area.width() - width) < 12;
}

} // namespace

class WaylandTest : public QObject {
    Q_OBJECT

    Desk desk_;
    std::optional<Weston> weston_;
    std::optional<Sway> sway_;

    QImage shot() const {
        return sway_ ? sway_->screenshot() : desk_.screen.live().copy({{}, Weston::kSize});
    }
    /// Null if the colour never appears.
    QRect comesToShow(const QColor& colour, int tolerance = 40) const {
        QRect area;
        eventually([&] { return !(area = areaOf(shot(), colour, tolerance)).isNull(); });
        return area;
    }
    bool comesToFill(const QColor& colour) const {
        return eventually([&] { return isFilledFacing(shot(), colour); });
    }
    void launchOnWeston(const QStringList& arguments) {
        desk_.waylandSocket = weston_.emplace().socket();
        comesToShow(kDesktop, 0);
        desk_.launch(arguments);
    }
    void launchOnSway(double scale, const QStringList& arguments) {
        desk_.waylandSocket = sway_.emplace(scale).socket();
        desk_.launch(arguments);
    }
    bool comesToEnd() {
        return desk_.player.waitForFinished() && desk_.player.exitStatus() == QProcess::NormalExit &&
               desk_.player.exitCode() == 0;
    }

private slots:
    void init() { desk_.server.start(); }
    void cleanup() {
        desk_.clearUp();
        if (sway_ && QTest::currentTestFailed()) {
            shot().save(QString("%1.png").arg(QTest::currentTestFunction()));
        }
        weston_.reset();
        sway_.reset();
    }

    void theWindowFitsAndADragTurnsPictureAndSound() {
        const Recorder recorder;
        launchOnWeston({markerClip(), "--loop"});
        const QPoint centre = comesToShow(marker::kFront).center();
        QVERIFY(recorder.comesToBalance(6, 30));
        const QRect picture = areaOf(shot(), marker::kWall, 4);
        const QRect window = areaOf(shot(), kBar, 0);
        QVERIFY(window.width() > 1000 && window.width() < Weston::kSize.width());
        QVERIFY(window.bottom() > picture.bottom() + 40 && window.bottom() < Weston::kSize.height() - 3);

        const QPoint halfWay(static_cast<int>(picture.width() / 2.0 / std::tan((50_deg).radians())), 0);
        Screen::drag(centre - halfWay, centre + halfWay);
        QVERIFY(desk_.comesToShow(marker::kLeft, centre));
        QVERIFY(recorder.comesToBalance(-0.5, 0.5));
        QCOMPARE(desk_.quit(), 0);
    }

    void aFilmDroppedOnThePictureOpens() {
        ffmpeg({"-i", markerClip(), "-t", "1", "-vf", "scroll=hpos=0.25", "-an", scratch("turned.mp4")});
        launchOnWeston({markerClip(), "--paused"});
        const QPoint centre = comesToShow(marker::kFront).center();
        desk_.offerForDragging(scratch("turned.mp4"));
        QRect source; // the compositor puts it where it likes
        QVERIFY(eventually([&] { return !(source = areaOf(shot(), Qt::white, 0)).isNull(); }));
        QVERIFY(desk_.dragFile(source.center(),
                               centre + QPoint(source.center().x() < centre.x() ? 300 : -300, 0)));
        desk_.endOffer();
        QVERIFY(desk_.comesToShow(marker::kLeft, centre));
    }

    void inFullScreenTheBarsLieOverThePictureAndTakeClicks() {
        const Recorder recorder;
        launchOnWeston({markerClip(), "--paused", "--device", "absent"});
        const QPoint centre = comesToShow(marker::kFront).center();
        Screen::xdotool(
            QString("mousemove %1 %2 click --repeat 2 --delay 30 1").arg(centre.x()).arg(centre.y() + 99));
        QVERIFY(comesToFill(marker::kFront));

        const QPoint onControls(640, Weston::kSize.height() - 3);
        const QPoint onNotice(4, 4);
        QVERIFY(desk_.comesToShow(marker::kWall, onControls));
        QCOMPARE(desk_.colourAt(onNotice).rgb(), kNotice);
        Screen::click({Weston::kSize.width() - 18, areaOf(shot(), kNotice, 0).center().y()});
        QVERIFY(desk_.comesToShow(marker::kWall, onNotice));
        Screen::xdotool("mousemove 300 300 mousemove 310 310");
        QVERIFY(desk_.comesToShow(kBar, onControls));

        Screen::press("Escape");
        QVERIFY(!comesToShow(kDesktop, 0).isNull() && !comesToShow(marker::kFront).isNull());
    }

    void aMenuOpensOverThePictureAndThePictureReturnsAfterAShow() {
        launchOnWeston({markerClip(), "--paused"});
        QVERIFY(!comesToShow(marker::kFront).isNull());
        const QRect picture = areaOf(shot(), marker::kWall, 4);
        const QPoint underMenu = picture.topLeft() + QPoint(30, 30);
        Screen::click(picture.topLeft() + QPoint(20, -12));
        QVERIFY(eventually([&] { return !isAlike(desk_.colourAt(underMenu), marker::kWall); }));
        Screen::press("Escape Escape");
        QVERIFY(desk_.comesToShow(marker::kWall, underMenu));

        Screen::press("F5");
        QVERIFY(eventually([&] {
            return areaOf(shot(), kStartButton, 0).height() > 100;
        })); // the panel's and the question's
        Screen::press("Return");
        QVERIFY(!comesToShow(kCard, 0).isNull());
        Screen::press("space");
        QVERIFY(comesToFill(marker::kFront));
        Screen::press("ctrl+alt+shift+q");
        QVERIFY(eventually(
            [&] { return !areaOf(shot(), kBar, 0).isNull() && !areaOf(shot(), marker::kFront).isNull(); }));
    }

    void atAFractionalScaleThePictureFillsTheScreenAndOutlastsBeingHidden() {
        const Recorder recorder;
        const QString port = QString::number(freePort());
        launchOnSway(1.5, {markerClip(), "--loop", "--fullscreen", "--osc", port});
        QVERIFY(comesToFill(marker::kFront));
        QVERIFY(sway_->tell({"-t", "get_tree"}).contains("\"inhibit_idle\": false"));

        sway_->tell({"workspace", "elsewhere"});
        QVERIFY(eventually([&] { return areaOf(shot(), marker::kFront).isNull(); }));
        QVERIFY(recorder.comesToBalance(6, 30));
        run("oscsend", {"127.0.0.1", port, "/periphon/look", "fff", "90", "0", "0"});
        QVERIFY(recorder.comesToBalance(-0.5, 0.5)); // so the window's thread still runs
        sway_->tell({"workspace", "1"});
        QVERIFY(comesToFill(marker::kLeft));
    }

    void aShowTakesASecondScreenAndHoldsOffTheScreenSaver() {
        launchOnSway(1, {"--kiosk", markerClip(), "--audience", "--card", "1"});
        QVERIFY(comesToFill(marker::kFront));
        QVERIFY(sway_->tell({"-t", "get_tree"}).contains("\"inhibit_idle\": true"));

        sway_->tell({"create_output"});
        QVERIFY(eventually([&] { return isFilledFacing(sway_->screenshot(2), marker::kFront); }));
        QVERIFY(comesToFill(marker::kFront));
        sway_->tell({"[title=audience]", "focus"});
        sway_->type("-M ctrl -M alt -M shift -k q");
        QVERIFY(comesToEnd());
    }

    void eachWayOfHavingNoDisplayHasItsOwnMessage() {
        const auto errorsWith = [](const QString& variable, const QString& value,
                                   const QString& program = PERIPHON_PROGRAM) {
            QProcessEnvironment environment = onWayland({});
            environment.remove("WAYLAND_DISPLAY");
            environment.insert(variable, value);
            const Outcome outcome = run(program, {}, environment);
            return outcome.status == 1 ? outcome.errors : QString();
        };
        const QFileInfo socket(weston_.emplace().socket());
        CHECK_CONTAINS(errorsWith("XDG_RUNTIME_DIR", socket.path()), "set WAYLAND_DISPLAY=wayland-1");
        CHECK_CONTAINS(errorsWith("WAYLAND_DISPLAY", scratch("gone")), "Wayland compositor does not answer");
        CHECK_CONTAINS(errorsWith("DISPLAY", "nonsense"), "X server does not answer");
        CHECK_CONTAINS(errorsWith("QT_QPA_PLATFORM", "nonsense"), "check QT_QPA_PLATFORM");

        QVERIFY(QFile::copy(PERIPHON_PROGRAM, scratch("periphon")));
        writeBytes("qt.conf", "[Paths]\nPlugins=none\n");
        CHECK_CONTAINS(errorsWith("WAYLAND_DISPLAY", socket.filePath(), scratch("periphon")),
                       "install qt6-wayland");
    }
};

QTEST_GUILESS_MAIN(WaylandTest)
#include "wayland_test.moc"
