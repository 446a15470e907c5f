// The real program, on a simulated runtime that has SteamVR's reported faults.
#include "tests/desk/clips.h"
#include "tests/desk/desk.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

using namespace periphon::test;

class SteamVrTest : public QObject {
    Q_OBJECT

    Desk desk_;
    QString film_ = scratch("blue.mp4");

    void launch() { desk_.launch({film_, "--paused", "--headset"}); }
    bool comesToSay(const QString& text) {
        return eventually([&] { return desk_.messages().contains(text); });
    }

private slots:
    // A blue square lies straight ahead.
    void initTestCase() {
        ffmpeg(
            {"-f", "lavfi", "-i", "color=gray:720x360:d=0.2,drawbox=352:172:16:16:t=fill:color=blue", film_});
        const QString manifest = R"({"file_format_version": "1.0.0", "runtime": {"library_path": "%1"}})";
        qputenv("XR_RUNTIME_JSON",
                writeBytes("runtime.json", manifest.arg(PERIPHON_FAKE_STEAMVR).toUtf8()).toUtf8());
        qputenv("QT_XCB_GL_INTEGRATION", "xcb_glx");
    }
    void cleanup() {
        qunsetenv("FAKE_STEAMVR_HANGS_IN");
        qunsetenv("FAKE_STEAMVR_OPENGL");
        desk_.clearUp();
    }

    void theFrontIsStraightAheadAtFullResolutionAndTheSessionHolds() {
        launch();
        QVERIFY(comesToSay("frame 10 "));
        const QRegularExpressionMatch seen =
            QRegularExpression(R"(frame 10 has blue (\S+) right and (\S+) up, at (\d+) percent)")
                .match(desk_.messages());
        CHECK_NEAR(seen.captured(1).toDouble(), 0, 0.5);
        CHECK_NEAR(seen.captured(2).toDouble(), 0, 0.5);
        QCOMPARE(seen.captured(3), "100");
        QVERIFY(!desk_.messages().contains("could not"));
    }

    void aRuntimeThatHangsDoesNotKeepTheProgramFromEnding_data() {
        QTest::addColumn<int>("unused");
        QTest::newRow("xrDestroyInstance") << 0;
        QTest::newRow("xrLocateSpace") << 0; // both the picture's thread and the sound's pose call it
    }
    void aRuntimeThatHangsDoesNotKeepTheProgramFromEnding() {
        qputenv("FAKE_STEAMVR_HANGS_IN", QTest::currentDataTag());
        launch();
        QVERIFY(comesToSay("frame 1 ") && desk_.waitForWindow());
        QCOMPARE(desk_.quit(), 0);
        CHECK_CONTAINS(desk_.messages(), "runtime: hanging");
    }

    void aRuntimeThatDoesNotLetGoIsNamed() {
        qputenv("FAKE_STEAMVR_HANGS_IN", "xrDestroyInstance");
        CHECK_CONTAINS(run(qEnvironmentVariable("PERIPHON_UNDER_TEST", PERIPHON_PROGRAM), {"doctor"}).output,
                       "Quest 3, through SteamVR");
        qputenv("FAKE_STEAMVR_OPENGL", "9"); // so that the first try fails
        launch();
        QVERIFY(comesToSay("needs OpenGL 9.3") && comesToSay("Update SteamVR"));
    }
};

QTEST_GUILESS_MAIN(SteamVrTest)
#include "steamvr_test.moc"
