// The real program, real mouse events, and what the screen and the sound server show for them.
#include "tests/desk/clips.h"
#include "tests/desk/desk.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/oracles.h"

using namespace periphon;
using namespace periphon::test;

class DeskTest : public QObject {
    Q_OBJECT

    Desk desk_;

private slots:
    void init() { desk_.server.start(); }
    void cleanup() { desk_.clearUp(); }

    void draggingTurnsPictureAndSoundTogether() {
        const Recorder recorder;
        desk_.launch({markerClip(), "--loop"});
        QVERIFY(desk_.comesToFace(marker::kFront));
        QVERIFY(recorder.comesToBalance(6, 30));
        Desk::dragToLookLeft();
        QVERIFY(desk_.comesToFace(marker::kLeft));
        QVERIFY(recorder.comesToBalance(-0.5, 0.5));
        Desk::dragToLookLeft();
        QVERIFY(desk_.comesToFace(marker::kBack));
        QVERIFY(recorder.comesToBalance(-30, -6));
        Screen::press("c");
        QVERIFY(desk_.comesToFace(marker::kFront));
        QVERIFY(recorder.comesToBalance(6, 30));
        QCOMPARE(desk_.quit(), 0);
        QVERIFY2(!desk_.messages().contains("ALSA"), qPrintable(desk_.messages()));
    }

    void lookingWorksWhilePausedAndInTheFlatView() {
        const Recorder recorder;
        desk_.launch({markerClip(), "--paused"});
        QVERIFY(desk_.comesToFace(marker::kFront));
        Desk::dragToLookLeft();
        QVERIFY(desk_.comesToFace(marker::kLeft));
        QCOMPARE(peak(recorder.listen(0.3).channel(0)), 0.0);

        Screen::press("v");
        const QPoint leftMarker(320, Desk::kViewCentre.y());
        QVERIFY(desk_.comesToFace(marker::kLeft, leftMarker));
        Screen::click(leftMarker + QPoint(640, 0));
        Screen::press("v space");
        QVERIFY(desk_.comesToFace(marker::kRight));
        Screen::press("Left Left Left Left Left Left");
        QVERIFY(recorder.comesToBalance(2, 30));
    }

    void theRadarShowsAMisalignedSoundAndADragClosesTheGap() {
        const Recorder recorder;
        const QStringList files{markerClip(), "--audio",
                                writeSound("off.wav", encode(noise(20 * kRate), {30_deg}, 1).view()),
                                "--loop"};
        const auto isHot = [&](QPoint point) {
            const QColor colour = desk_.colourAt(point);
            return colour.red() > 170 && colour.green() > 170 && colour.blue() < 190;
        };
        desk_.launch(files + QStringList{"--radar"});
        QVERIFY(desk_.comesToFace(marker::kFront));
        QVERIFY(eventually([&] { return isHot(Desk::pointLeftBy(30)); }));
        QVERIFY(recorder.comesToBalance(2, 30));
        Screen::drag(Desk::pointLeftBy(30), Desk::pointLeftBy(-30));
        QVERIFY(eventually([&] { return isHot(Desk::pointLeftBy(-30)) && !isHot(Desk::pointLeftBy(30)); }));
        Screen::press("c");
        QVERIFY(desk_.comesToFace(marker::kFront) &&
                eventually([&] { return isHot(Desk::pointLeftBy(30)); }));
        Screen::xdotool("sleep 0.5 key shift+d");

        // The panel takes part of the window, so the marker and the blob are looked for.
        const auto middleOf = [&](const std::function<bool(QPoint)>& matches) {
            std::vector<int> columns;
            for (int x = 0; x < 900; ++x) {
                if (matches({x, Desk::kViewCentre.y()})) {
                    columns.push_back(x);
                }
            }
            return QPoint(columns.empty() ? 0 : columns[columns.size() / 2], Desk::kViewCentre.y());
        };
        QPoint front;
        QVERIFY(eventually([&] {
            front = middleOf([&](QPoint point) { return isAlike(desk_.colourAt(point), marker::kFront); });
            return std::abs(front.x() - 467) < 10 && middleOf(isHot).x() > 0;
        }));
        Screen::drag(middleOf(isHot), front);
        QVERIFY(eventually([&] { return isHot(front); }));
        QVERIFY(recorder.comesToBalance(-0.5, 0.5));
        QCOMPARE(desk_.quit(), 0);

        desk_.launch(files, true);
        QVERIFY(desk_.waitForWindow() && eventually([&] { return isHot(front); }));
        QVERIFY(recorder.comesToBalance(-0.5, 0.5));
    }

    void aRealUploadPlays() {
        const QString upload = realFile("media/room-speech-youtube.mp4");
        SKIP_WITHOUT(upload)
        const Recorder recorder;
        const auto balanceOfTheVoiceAt30Seconds = [&] {
            Desk::clickTimeline(29.8 / 59);
            const int first = recorder.frames();
            Screen::press("space");
            eventually([&] { return peak(recorder.listen(0.02).channel(0)) > 0.02; });
            recorder.listen(1);
            Screen::press("space");
            recorder.listen(0.3);
            return balanceDecibels(recorder.sound(first, recorder.frames() - first).view());
        };
        desk_.launch({upload, "--paused"});
        QVERIFY(desk_.comesToFace({0, 0, 255}));
        const double ahead = balanceOfTheVoiceAt30Seconds();
        Desk::dragToLookLeft();
        QVERIFY(desk_.comesToFace({128, 0, 0}));
        const double facingIt = balanceOfTheVoiceAt30Seconds();
        qInfo("left over right: %.2f dB, then %.2f dB", ahead, facingIt);
        CHECK_ABOVE(ahead, 3);
        CHECK_NEAR(facingIt, 0, 0.5);
    }

    void fullScreenTenTimesKeepsOneWindowAndItsPicture() {
        desk_.launch({markerClip(), "--loop"});
        QVERIFY(desk_.comesToFace(marker::kFront));
        const QString window = Screen::xdotool("getactivewindow");
        for (int turn = 0; turn < 10; ++turn) {
            Screen::press("f");
            QVERIFY(desk_.comesToFace(marker::kFront,
                                      QPoint(Screen::kSize.width() / 2, Screen::kSize.height() / 2)));
            Screen::press(turn % 2 == 0 ? "Escape" : "f");
            QVERIFY(desk_.comesToFace(marker::kFront));
        }
        QCOMPARE(
            Screen::xdotool(
                QString("search --all --onlyvisible --pid %1 --name markers").arg(desk_.player.processId())),
            window);
    }

    void withNoDeviceThePicturePlaysAndSoundFollowsWhenOneComes() {
        desk_.server.kill();
        desk_.launch({flashClip(10), "--loop", "--device", "desk"});
        QVERIFY(desk_.comesToFace(Qt::white));
        QVERIFY(desk_.comesToFace(Qt::black));
        QVERIFY(desk_.comesToFace(Qt::white));
        CHECK_CONTAINS(desk_.messages(), "Playing silently");
        desk_.server.start();
        QVERIFY(Recorder().comesToBalance(-1, 1));
    }

    void aHungDeviceFreezesNeitherTheWindowNorQuitting() {
        desk_.launch({markerClip(), "--loop"});
        QVERIFY(Recorder().comesToBalance(6, 30));
        desk_.server.freeze();
        QVERIFY(eventually([this] { return desk_.messages().contains("stopped responding"); }));
        Desk::dragToLookLeft();
        QVERIFY(desk_.comesToFace(marker::kLeft));
        QCOMPARE(desk_.quit(), 0);
    }

    void anAwkwardNamePlaysInAFrenchLocale() {
        QCOMPARE(run("localedef", {"-i", "fr_FR", "-f", "UTF-8", scratch("fr_FR.UTF-8")}).status, 0);
        qputenv("LOCPATH", scratch("").toUtf8());
        qputenv("LC_ALL", "fr_FR.UTF-8");
        desk_.launch(
            {writeBytes("-été, 100%d.mp4", readBytes(markerClip())), "--start", "2.5", "--yaw", "90.0"});
        qunsetenv("LC_ALL");
        qunsetenv("LOCPATH");
        QVERIFY(desk_.comesToFace(marker::kLeft));
        QVERIFY(Recorder().comesToBalance(-0.5, 0.5));
    }

    void aFormatChangedWhilePlayingIsHeardWithNoClick() {
        // From the left in FuMa; taken for ambiX, it comes from above.
        AudioBuffer fuma(4, 30 * kRate);
        addScaled(sine(500, fuma.frames()), std::sqrt(0.5F), fuma.channel(0));
        addScaled(sine(500, fuma.frames()), 1, fuma.channel(2));
        const Recorder recorder;
        desk_.launch({writeSound("fuma.wav", fuma.view()), "--buffer", "1024"});
        QVERIFY(desk_.waitForWindow());
        QVERIFY(recorder.comesToBalance(2, 30));
        const int first = recorder.frames();
        Screen::click({Desk::kWindow.width() - 110, 46}); // the button that offers ambiX
        QVERIFY(recorder.comesToBalance(-0.5, 0.5));
        CHECK_BELOW(clickDecibels(recorder.sound(first, recorder.frames() - first).channel(0)), -50);
    }

    void onSixChannelsASourceIsLoudestInItsSpeaker() {
        desk_.server.kill();
        desk_.server.start(6);
        const Recorder recorder(6);
        desk_.launch(
            {writeSound("ahead.wav", encode(noise(2 * kRate), {}, 3).view()), "--to", "5.1", "--loop"});
        QVERIFY(desk_.waitForWindow());
        // Looking right by five degrees a key puts the source that much further to the left.
        for (const auto& [keys, channel] : {std::pair{"c", 2},
                                            {"--repeat 6 Right", 0},
                                            {"--repeat 16 Right", 4},
                                            {"--repeat 28 Right", 5},
                                            {"--repeat 16 Right", 1}}) {
            Screen::press(keys);
            double lead = 0;
            QVERIFY(eventually([&, channel = channel] {
                const AudioBuffer sound = recorder.listen(0.5);
                double others = 1e-3;
                for (int other = 0; other < 6; ++other) {
                    others = other == channel ? others : std::max(others, rms(sound.channel(other)));
                }
                return std::exchange(lead, decibels(rms(sound.channel(channel)) / others)) > 1 && lead > 1;
            }));
            qInfo("channel %d leads by %.1f dB", channel + 1, lead);
        }
    }

    void speakersOnAStereoDeviceAreVirtual() {
        const Recorder recorder;
        desk_.launch({writeSound("left.wav", encode(noise(kRate), {110_deg, 0_deg}, 3).view()), "--loop",
                      "--to", "5.1"});
        QVERIFY(eventually([this] { return desk_.messages().contains("has 2 channels, and 6 are needed"); }));
        CHECK_CONTAINS(desk_.messages(), "virtual speakers");
        QVERIFY(recorder.comesToBalance(4, 30));
    }

    void changingTheOrderAndTheHeadLeavesNoGapOrClick() {
        const Recorder recorder;
        desk_.launch({writeSound("tone.wav", encode(sine(200, kRate), {60_deg, 0_deg}, 3).view()), "--loop",
                      "--buffer", "1024"});
        QVERIFY(desk_.waitForWindow());
        QVERIFY(recorder.comesToBalance(-30, 30));
        const double level = rms(recorder.listen(0.3).channel(0));
        const int first = recorder.frames();
        for (int press = 0; press < 3; ++press) { // second order, first with YouTube's head, and third again
            Screen::press("shift+o");
            recorder.listen(1);
        }
        const AudioBuffer sound = recorder.sound(first, 3 * kRate);
        CHECK_BELOW(clickDecibels(sound.channel(0)), -50);
        for (int start = 0; start < sound.frames(); start += 480) {
            CHECK_NEAR(decibels(rms(sound.channel(0).subspan(start, 480)) / level), 0, 3);
        }
    }

    void theVolumeIsRemembered() {
        const Recorder recorder;
        const auto steadyLevel = [&] {
            return desk_.waitForWindow() && recorder.comesToBalance(6, 30)
                       ? decibels(peak(recorder.listen(1).channel(0)))
                       : NAN;
        };
        desk_.launch({markerClip()});
        const double full = steadyLevel();
        Screen::press("--repeat 10 shift+Down");
        QCOMPARE(desk_.quit(), 0);
        desk_.launch({markerClip()}, true);
        CHECK_NEAR(steadyLevel() - full, decibels(0.5 * 0.5 * 0.5), 2.5);
    }
};

QTEST_GUILESS_MAIN(DeskTest)
#include "desk_test.moc"
