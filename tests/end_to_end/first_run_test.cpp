// What a new user sees and hears first, on each kind of desktop. tests/systems also runs it on the package.

#include "tests/desk/clips.h"
#include "tests/desk/compositor.h"
#include "tests/desk/desk.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QTest>

using namespace periphon;
using namespace periphon::test;

class FirstRunTest : public QObject {
    Q_OBJECT

    Desk desk_;

private slots:
    void initTestCase() { desk_.standingOptions.clear(); }
    void cleanup() {
        desk_.clearUp();
        desk_.waylandSocket.clear();
    }

    void aFilmPlaysOnX11WithItsIcons() {
        desk_.server.start();
        const Recorder recorder;
        desk_.launch({markerClip(), "--loop"});
        QVERIFY(desk_.comesToFace(marker::kFront) && recorder.comesToBalance(6, 30));
        // With no SVG plug-in the button would be empty, or have thin letters; its icon has two solid bars.
        QVERIFY(eventually([&] {
            const QImage button = desk_.screen.live().copy(8, 686, 40, 30);
            int solidColumns = 0;
            for (int x = 0; x < button.width(); ++x) {
                int lit = 0;
                for (int y = 0; y < button.height(); ++y) {
                    lit += qGray(button.pixel(x, y)) > 180 ? 1 : 0;
                }
                solidColumns += lit >= 10 ? 1 : 0;
            }
            return solidColumns >= 4;
        }));
        QCOMPARE(desk_.quit(), 0);
    }

    void aFilmPlaysOnWaylandAndPipeWire() {
        desk_.server.startPipeWire(SoundServer::Layer::Pulse);
        const Weston weston;
        desk_.waylandSocket = weston.socket();
        const Recorder recorder;
        desk_.launch({markerClip(), "--loop", "--fullscreen"});
        QVERIFY(desk_.comesToShow(marker::kFront, {640, 360}) && recorder.comesToBalance(6, 30));
    }

    void aRealUploadTurnsWithADrag() {
        const QString upload = realFile("media/room-speech-youtube.mp4");
        SKIP_WITHOUT(upload);
        desk_.server.startPipeWire();
        SoundServer::forceQuantum(1024);
        const Weston weston;
        desk_.waylandSocket = weston.socket();
        const Recorder recorder;
        desk_.launch({upload, "--start", "29", "--fullscreen"});
        const auto comesToFace = [&](int (QColor::*primary)() const) {
            return eventually([&] {
                const QColor ball = desk_.colourAt({640, 360});
                return 2 * (ball.*primary)() > ball.red() + ball.green() + ball.blue() + 20;
            });
        };
        QVERIFY(comesToFace(&QColor::blue) && recorder.comesToBalance(3, 30));
        Desk::dragToLookLeft();
        QVERIFY(comesToFace(&QColor::red)); // the cube on the left
    }
};

QTEST_GUILESS_MAIN(FirstRunTest)
#include "first_run_test.moc"
