// The real window on a computer where things are not as they should be.

#include "tests/desk/clips.h"
#include "tests/desk/desk.h"
#include "tests/support/checks.h"
#include "tests/support/program.h"

#include <QTest>

using namespace periphon;
using namespace periphon::test;

class HardshipTest : public QObject {
    Q_OBJECT

    Desk desk_;
    QString clip_ = markerClip();
    QString folder_ = desk_.server.home() + "/periphon";

private slots:
    void init() { desk_.server.start(); }
    void cleanup() {
        desk_.clearUp();
        QFile::remove(folder_);
        QDir(folder_).removeRecursively();
    }

    void settingsThatCannotBeWrittenAreNamed() {
        const Recorder recorder;
        QVERIFY(QFile::copy(clip_, folder_)); // a file in the folder's place stops even root
        desk_.launch({clip_}, true);
        QVERIFY(desk_.comesToFace(marker::kFront) && recorder.comesToBalance(6, 30));
        Screen::press("shift+Down ctrl+l bracketright");
        QCOMPARE(desk_.quit(), 0);
        CHECK_CONTAINS(desk_.messages(), folder_);
        QCOMPARE(readBytes(folder_), readBytes(clip_));
    }

    void corruptSettingsCostOnlyThemselves() {
        const Recorder recorder;
        QDir().mkpath(folder_);
        for (const char* name : {"/settings.ini", "/files.ini", "/trackers.ini"}) {
            QVERIFY(QFile::copy(writeBytes("junk", "[[\n" + readBytes(clip_).first(30'000)), folder_ + name));
        }
        desk_.launch({clip_}, true);
        QVERIFY(desk_.comesToFace(marker::kFront) && recorder.comesToBalance(6, 30));
        Screen::press("--repeat 30 shift+Down");
        QCOMPARE(desk_.quit(), 0);
        CHECK_CONTAINS(desk_.messages(), "settings.ini");

        desk_.launch({clip_}, true);
        QVERIFY(desk_.comesToFace(marker::kFront));
        QCOMPARE(peak(recorder.listen(1).channel(0)), 0);
    }

    void twoAtOnceKeepEachOthersSettings() {
        const Recorder recorder;
        Daemon other;
        other.start(PERIPHON_PROGRAM, {"--demo", "--paused"});
        QVERIFY(desk_.comesToAsk("Demo"));
        desk_.launch({clip_, "--loop"}, true);
        QVERIFY(desk_.comesToFace(marker::kFront) && recorder.comesToBalance(6, 30));
        Screen::press("bracketright");
        QCOMPARE(desk_.quit(), 0);
        QVERIFY(desk_.comesToAsk("Demo"));
        Screen::press("--repeat 30 shift+Down");
        Screen::press("ctrl+q");
        QVERIFY(other.waitForFinished() && other.exitCode() == 0);
        CHECK_CONTAINS(readBytes(folder_ + "/settings.ini"), "markers.mp4");
        CHECK_CONTAINS(readBytes(folder_ + "/settings.ini"), "volume=0");
        CHECK_CONTAINS(readBytes(folder_ + "/files.ini"), "offset=1f");
    }

    void soundReturnsAfterPipeWireRestarts() {
        for (int life = 0; life < 2; ++life) {
            desk_.server.kill();
            desk_.server.startPipeWire();
            const Recorder recorder;
            if (life == 0) {
                desk_.launch({clip_, "--loop"});
            }
            QVERIFY(desk_.comesToFace(marker::kFront) && recorder.comesToBalance(6, 30));
        }
        QCOMPARE(desk_.quit(), 0);
    }

    void withNoOpenGlTheSoundStillTurns() {
        const Recorder recorder;
        qputenv("QT_XCB_GL_INTEGRATION", "none");
        desk_.launch({clip_, "--loop"});
        qunsetenv("QT_XCB_GL_INTEGRATION");
        QVERIFY(desk_.waitForWindow() && recorder.comesToBalance(6, 30));
        Screen::press("--repeat 36 Left");
        QVERIFY(recorder.comesToBalance(-30, -2));
        QCOMPARE(desk_.quit(), 0);
        QCOMPARE(desk_.messages().count(QRegularExpression("periphon: .*OpenGL")), 1);
    }

    void closingInTheMiddleOfAnExportLeavesNothing() {
        for (const int signal : {0, SIGTERM}) {
            desk_.launch({clip_, "--paused"});
            QVERIFY(desk_.comesToFace(marker::kFront));
            const QString window = Screen::xdotool("getactivewindow");
            Screen::press("ctrl+shift+e");
            QVERIFY(desk_.exportTo(scratch("flat.mp4")));
            QVERIFY(eventually([] { return !partFiles().isEmpty(); }));
            if (signal == 0) {
                Screen::xdotool("windowactivate --sync " + window);
                Screen::press("ctrl+q");
                QVERIFY(desk_.comesToAsk("An export is running"));
                Screen::press("alt+s");
            } else {
                desk_.player.send(signal); // as at the end of a desktop's day
            }
            QVERIFY(desk_.player.waitForFinished() && desk_.player.exitCode() == 0);
            QVERIFY(partFiles().isEmpty() && !QFileInfo::exists(scratch("flat.mp4")));
        }
    }
};

QTEST_GUILESS_MAIN(HardshipTest)
#include "hardship_test.moc"
