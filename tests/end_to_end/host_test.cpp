// A kiosk at an event, in the real window.

#include "tests/desk/clips.h"
#include "tests/desk/desk.h"
#include "tests/desk/ports.h"
#include "tests/desk/sensor_module.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QTest>

using namespace periphon;
using namespace periphon::test;

class HostTest : public QObject {
    Q_OBJECT

    static constexpr QPoint kCentre{Screen::kSize.width() / 2, Screen::kSize.height() / 2};
    Desk desk_;

    bool showsCard() const {
        return qGray(desk_.colourAt({20, 780}).rgb()) < 40 && qGray(desk_.colourAt({1380, 400}).rgb()) < 40;
    }
    QString log() const { return readBytes(desk_.server.home() + "/periphon/show.log"); }
    bool leavesByTheChord() {
        Screen::press("ctrl+alt+shift+q");
        return desk_.player.waitForFinished() && desk_.player.exitStatus() == QProcess::NormalExit &&
               desk_.player.exitCode() == 0;
    }

private slots:
    void init() { desk_.server.start(); }
    void cleanup() { desk_.clearUp(); }

    void aPlaylistLoopsPastBadFilesAndOutlivesTheSoundServer() {
        ffmpeg({"-i", markerClip(), "-t", "3", "-c", "copy", scratch("one.mp4")});
        ffmpeg({"-i", scratch("one.mp4"), "-vf", "scroll=hpos=0.25", "-an", scratch("two.mp4")});
        writeBytes("bad.mp4", "no film at all");
        desk_.launch({"--kiosk",
                      writeBytes("show.m3u", "#EXTM3U\r\nbad.mp4\r\none.mp4\r\ngone.mp4\r\ntwo.mp4\r\n"),
                      "--title", "Harbour", "--card", "1", "--max-volume", "50"});
        for (int lap = 0; lap < 2; ++lap) {
            QVERIFY(desk_.comesToFace(marker::kFront, kCentre));
            Screen::press("Escape ctrl+q f alt+F4 q");
            QVERIFY(desk_.comesToFace(marker::kLeft, kCentre));
            QVERIFY(eventually([&] { return showsCard(); }));
        }
        QVERIFY(log().contains("Skipped " + scratch("bad.mp4")) &&
                log().contains("Skipped " + scratch("gone.mp4")));

        desk_.server.kill();
        QVERIFY(eventually([&] { return log().contains("Playing silently"); }));
        desk_.server.start();
        const Recorder recorder;
        Screen::press("--repeat 20 shift+Up");
        QVERIFY(recorder.comesToBalance(6, 30));
        const double capped = peak(recorder.listen(8).channel(0));
        QVERIFY(leavesByTheChord());
        desk_.launch({scratch("one.mp4"), "--loop"});
        QVERIFY(recorder.comesToBalance(6, 30));
        CHECK_NEAR(decibels(capped / peak(recorder.listen(4).channel(0))), 60 * std::log10(0.5), 0.5);
    }

    void aSavedShowStartsByItsNameWithItsOwnCard() {
        QImage logo(400, 200, QImage::Format_RGB32);
        logo.fill(marker::kUp);
        QVERIFY(logo.save(scratch("logo.png")) && !markerClip().isEmpty());
        desk_.launch(
            {writeBytes(
                 "foyer.periphon-show",
                 R"({"periphon_show": 1, "card_image": "logo.png", "playlist": [{"file": "markers.mp4"}]})"),
             "--card", "wait"});
        QVERIFY(desk_.comesToFace(marker::kUp, kCentre - QPoint(0, 100)));
        Screen::press("space");
        QVERIFY(desk_.comesToFace(marker::kFront, kCentre) && leavesByTheChord());
    }

    void theHeadsetStartsAndEndsTheShow() {
        const Recorder recorder;
        SensorModule module;
        std::optional<SerialCable> cable(std::in_place, scratch("tty"), &module);
        module.turnTo(Quat::ofHead(10, -60, 0));
        desk_.launch({"--kiosk", markerClip(), "--tracker", "serial:" + scratch("tty"), "--follow-head",
                      "--idle", "3", "--card", "20"});
        QVERIFY(desk_.waitForWindow() && eventually([&] { return module.state().hertz == 100; }));

        for (const double seat : {130, -75}) {
            QCOMPARE(peak(recorder.listen(2).channel(0)), 0);
            QVERIFY(showsCard());
            int turn = 0;
            const auto wearUntil = [&](double yaw,
                                       const std::function<bool()>& condition) { // no head is quite still
                return eventually(
                    [&] { return module.turnTo(Quat::ofHead(yaw + (++turn % 2), 0, 0)), condition(); });
            };
            QVERIFY(wearUntil(seat, [&] {
                return isAlike(desk_.colourAt(kCentre), marker::kFront) &&
                       balanceDecibels(recorder.listen(0.2).view()) > 6;
            }));
            QVERIFY(wearUntil(seat + 90, [&] { return isAlike(desk_.colourAt(kCentre), marker::kLeft); }));
            module.turnTo(Quat::ofHead(10, -60, 0));
            QVERIFY(eventually([&] { return showsCard() && peak(recorder.listen(0.2).channel(0)) == 0; }));

            cable.reset();
            module.change([](SensorModule::State& state) { state.hertz = 10; });
            cable.emplace(scratch("tty"), &module);
            QVERIFY(eventually([&] { return module.state().hertz == 100; }));
        }
        QVERIFY(leavesByTheChord());
    }

    void withItsTrackerDeadTheShowFacesTheFront() {
        SensorModule module;
        std::optional<SerialCable> cable(std::in_place, scratch("tty"), &module);
        module.turnTo(Quat::ofHead(0, 75, 0));
        desk_.launch({"--kiosk", markerClip(), "--tracker", "serial:" + scratch("tty"), "--follow-head",
                      "--card", "wait"});
        QVERIFY(desk_.waitForWindow() && eventually([&] { return module.state().hertz == 100; }));
        Screen::press("space");
        QVERIFY(desk_.comesToFace(marker::kUp, kCentre));
        cable.reset();
        QVERIFY(desk_.comesToFace(marker::kFront, kCentre));
        CHECK_CONTAINS(log(), "tracker is missing");
        cable.emplace(scratch("tty"), &module);
        QVERIFY(desk_.comesToFace(marker::kUp, kCentre) && leavesByTheChord());
    }

    void aControllerCuesIt() {
        const Recorder recorder;
        const QString port = QString::number(freePort());
        const auto cue = [&](const QString& words) {
            return run("oscsend", QStringList{"127.0.0.1", port} + words.split(' ')).status == 0;
        };
        desk_.launch({"--kiosk", markerClip(), "--osc", port});
        QVERIFY(desk_.waitForWindow());
        QCOMPARE(peak(recorder.listen(6).channel(0)), 0); // longer than a card that does not wait
        QVERIFY(showsCard() && cue("/periphon/play"));
        QVERIFY(recorder.comesToBalance(6, 30) && desk_.comesToFace(marker::kFront, kCentre));
        QVERIFY(cue("/periphon/look fff 90 0 0"));
        QVERIFY(recorder.comesToBalance(-0.5, 0.5) && desk_.comesToFace(marker::kLeft, kCentre));
        QVERIFY(cue("/periphon/volume i 0"));
        QVERIFY(eventually([&] { return peak(recorder.listen(0.2).channel(0)) == 0; }));
        QVERIFY(cue("/periphon/card") && eventually([&] { return showsCard(); }));
        QVERIFY(leavesByTheChord());
    }
};

QTEST_GUILESS_MAIN(HostTest)
#include "host_test.moc"
