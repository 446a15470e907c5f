#include "app/window/parts/statistics_overlay.h"
#include "tests/app/application.h"
#include "tests/desk/clips.h"
#include "tests/desk/gui_test_main.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/grid_film.h"
#include "tests/support/sofa_writer.h"

#include <QAbstractSlider>
#include <QComboBox>
#include <QTableWidget>

using namespace periphon;
using namespace periphon::test;

class WindowTest : public QObject {
    Q_OBJECT

    QString film_ = countingClip("silent.mp4", 900, "");

    static const StatisticsOverlay& statisticsOverlay() {
        for (const QWindow* window : QGuiApplication::allWindows()) {
            for (const QObject* child : window->children()) {
                if (const auto* overlay = dynamic_cast<const StatisticsOverlay*>(child)) {
                    return *overlay;
                }
            }
        }
        throw std::logic_error("No window has the statistics");
    }

private slots:
    void cleanup() { removeProjects(); }

    void theEmptyWindowInvitesAndTheDemoPlays() {
        Application app;
        QVERIFY(app.comesToSay("Drop a 360 video here"));
        QTest::mouseClick(app.window.findChild<QAbstractButton*>("primary"), Qt::LeftButton);
        QVERIFY(app.comesToSay("3rd-order ambiX"));
        QVERIFY(!app.visibleText().contains("Drop a 360 video"));
        QTRY_VERIFY_WITH_TIMEOUT(app.session.playhead.position().seconds > 0.2, kPatience);
        QVERIFY(app.session.looping.isOn());
        QVERIFY(!app.settings.looping());
    }

    void statisticsNameTheDecoderAndCountFrames() {
        Application app;
        QVERIFY(app.drop({film_}));
        const StatisticsOverlay& overlay = statisticsOverlay();
        QVERIFY(overlay.lines().isEmpty());
        app.press(Qt::Key_J, Qt::ControlModifier);
        QTRY_VERIFY_WITH_TIMEOUT(overlay.lines().join('\n').contains(QRegularExpression(
                                     R"(Frames: [1-9]\d* a second, and the film has 30; \d+ dropped)")),
                                 kPatience);
        QVERIFY(overlay.lines().contains("Decoder: the processor"));
        app.press(Qt::Key_J, Qt::ControlModifier);
        QVERIFY(overlay.lines().isEmpty());
    }

    void aKeyThatReachesAChildWindowIsStillTyped() {
        Application app;
        QVERIFY(app.drop({film_}));
        app.press(Qt::Key_A);
        QString typed;
        for (QWindow* window : QGuiApplication::allWindows()) {
            if (app.window.windowHandle()->isAncestorOf(window, QWindow::ExcludeTransients) &&
                window->isVisible()) {
                QTest::keyClick(window, 'm');
                typed += 'm';
                QVERIFY(!app.features.monitor.output.isMuted());
            }
        }
        CHECK_ABOVE(typed.size(), 1);
        QCOMPARE(app.session.document.project().review.notes.at(0).text, typed);
    }

    void aSoundDroppedOnAFilmKeepsTimeAndView() {
        Application app;
        QVERIFY(app.drop({film_}));
        QVERIFY(app.comesToSay("This film has no sound"));
        app.session.playhead.setPlaying(false);
        app.session.playhead.seek(12.5);
        app.session.gaze.set({{40_deg, 10_deg}});
        for (const int channels : {4, 16}) {
            QVERIFY(app.drop({writeSound(QString("mix%1.wav").arg(channels),
                                         toneBuffer(channels, 44100, 44100).view(), "", 44100)}));
            QCOMPARE(app.session.loader.programme()->order(), channels == 4 ? 1 : 3);
            QVERIFY(app.session.loader.programme()->info().picture);
            QCOMPARE(app.session.playhead.position().seconds, 12.5);
            QCOMPARE(app.session.gaze.viewpoint().look, (Direction{40_deg, 10_deg}));
            QVERIFY(!app.session.playhead.isPlaying());
        }
        QVERIFY(!app.visibleText().contains("This film has no sound"));
        QCOMPARE(app.settings.recentFiles().value(0).audio, scratch("mix16.wav"));
    }

    void aFilmAndItsSoundOpenTogetherInEitherOrder() {
        Application app;
        QVERIFY(app.drop({writeSound("pair.wav", toneBuffer(9, 4800).view()), film_}));
        QCOMPARE(app.session.loader.programme()->title(), "silent.mp4 + pair.wav");
    }

    void threeFilesBecomeFilmFieldAndHeadLocked() {
        Application app;
        QVERIFY(app.drop({writeWave("music.wav", toneBuffer(2, 4800).view()), film_,
                          writeWave("field.wav", ambixScene(1).view())}));
        QCOMPARE(app.session.loader.programme()->title(), "silent.mp4 + field.wav + music.wav");
        QVERIFY(app.comesToSay("ambiX + head-locked"));
    }

    void aGuessIsShownChangedWithAClickAndRemembered() {
        const QString fuma = writeWave("old.wav", fumaScene("WXYZ", 20 * kRate).view());
        {
            Application app;
            QVERIFY(app.drop({film_, fuma}));
            QVERIFY(app.comesToSay("1st-order FuMa (a guess)"));
            QVERIFY(app.comesToSay("360° (a guess)"));
            app.session.playhead.seek(10);
            app.session.gaze.set({{40_deg, 10_deg}});
            QVERIFY(app.click("Play as 1st-order ambiX"));
            QVERIFY(app.comesToSay("1st-order ambiX (your choice)"));
            QVERIFY(!app.visibleText().contains("so it is read as that"));
            QVERIFY(app.session.playhead.isPlaying());
            CHECK_ABOVE(app.session.playhead.position().seconds, 9.99);
            QCOMPARE(app.session.gaze.viewpoint().look, (Direction{40_deg, 10_deg}));
            QVERIFY(app.choose("Picture format", "VR180"));
            app.press(Qt::Key_BracketRight);
            app.press(Qt::Key_BracketRight);
            QVERIFY(app.comesToSay("67 ms later"));
        }
        Application app;
        QVERIFY(app.drop({film_, fuma}));
        for (const char* text : {"1st-order ambiX (your choice)", "VR180 (your choice)", "67 ms later"}) {
            QVERIFY(app.comesToSay(text));
        }
        QVERIFY(app.choose("Sound format", "Detect"));
        QVERIFY(app.comesToSay("1st-order FuMa (a guess)"));
    }

    void aPoseAndAGuessedColourAreShownChangedAndRemembered() {
        ffmpeg({"-f", "lavfi", "-i", "color=s=128x64:d=1", scratch("posed.mp4")});
        const QString posed =
            addToSampleEntry(scratch("posed.mp4"), 0, sphericalV2Box(equiBox(0, 0, 0, 0), {0, 30, 0}));
        {
            Application app;
            QVERIFY(app.drop({posed}));
            QVERIFY(app.comesToSay("BT.601 (a guess)"));
            QVERIFY(app.choose("Picture format", "BT.709"));
            QVERIFY(app.choose("Picture format", "Without its pose"));
        }
        Application app;
        QVERIFY(app.drop({posed}));
        QVERIFY(app.comesToSay("BT.709 (your choice)"));
        QCOMPARE(app.session.loader.programme()->info().picture->layout.pose, Pose());
    }

    void aCameraFileAndItsSoundAreMendedWithAClickEach() {
        gridImage();
        const QString circles = filmOf("circles.mp4", twoCircles(200));
        const QString hanging = writeWave("zoom.wav", scene(capsuleGains, 20 * kRate).view(),
                                          bextChunk("", "Rec Mode=Ambisonics A; Mic Position=Upside Down"));
        {
            Application app;
            QVERIFY(app.drop({circles, hanging}));
            QVERIFY(app.comesToSay("Dual fisheye (a guess)"));
            QVERIFY(app.click("Show it as plain 360°"));
            QVERIFY(app.comesToSay("360° (your choice)"));
            QVERIFY(!app.visibleText().contains("unstitched"));
            QVERIFY(app.comesToSay("1 more message")); // there is no device, and the lengths differ
            app.press(Qt::Key_Escape);
            QVERIFY(!app.visibleText().contains("more message"));
            QVERIFY(app.click("Turn it upright"));
            QCOMPARE(app.session.document.project().mix.turn.pose, (Pose{.roll = 180_deg}));
        }
        Application app;
        QVERIFY(app.drop({circles, hanging}));
        QVERIFY(app.comesToSay("360° (your choice)"));
        QVERIFY(!app.visibleText().contains("Turn it upright"));
    }

    void aFilmOpensAtItsInitialView() {
        Application app;
        QVERIFY(app.drop({addToTrack(countingClip("aimed.mp4", 30, ""), 0,
                                     sphericalV1Box({{"InitialViewHeadingDegrees", "90"}}))}));
        QCOMPARE(app.session.gaze.viewpoint().look, (Direction{-90_deg, 0_deg}));
    }

    void theMenuConvertsAsTheCommandDoes() {
        Application app;
        QVERIFY(app.drop({writeWave("mix.wav", ambixScene(3).view())}));
        app.press(Qt::Key_C, Qt::ControlModifier | Qt::ShiftModifier);
        app.window.findChild<QDialog*>()->findChild<QComboBox*>()->setCurrentText("Facebook TBE");
        QVERIFY(app.comesToSay("All above 2nd order is lost"));
        QVERIFY(app.click("Convert"));
        app.acceptFileName();
        QVERIFY(app.comesToSay("Written:"));
        CHECK_BELOW(errorDecibels(readSound(scratch("mix-tbe.wav"), 8).view(), scene(tbeGains).view()), -100);
    }

    void listeningAidsAreShownRememberedAndNeverWritten() {
        const QString mix = writeWave("aided.wav", ambixScene(1, kRate).view());
        {
            Application app;
            QVERIFY(app.drop({mix}));
            QVERIFY(!app.visibleText().contains("harpened"));
            app.press(Qt::Key_Z);
            QVERIFY(app.comesToSay("harpened") && app.comesToSay("KEMAR"));
            for (QMenu* menu : app.window.findChildren<QMenu*>()) {
                if (menu->title().remove('&') == "Listening room") {
                    emit menu->aboutToShow();
                }
            }
            QVERIFY(app.trigger("A small cinema"));
            QVERIFY(app.comesToSay("room: cinema"));
            app.press(Qt::Key_C, Qt::ControlModifier | Qt::ShiftModifier);
            QVERIFY(app.click("Convert"));
            app.acceptFileName();
            QVERIFY(app.comesToSay("Written:"));
            CHECK_BELOW(
                errorDecibels(readSound(scratch("aided-ambix.wav"), 4).view(), ambixScene(1, kRate).view()),
                -100);
        }
        Application app;
        app.features.monitor.decoding.startWith(storedDecoderChoice(app.settings));
        QVERIFY(app.drop({mix}));
        QVERIFY(app.comesToSay("harpened, room: cinema"));
        app.press(Qt::Key_Z);
        QTRY_VERIFY_WITH_TIMEOUT(!app.visibleText().contains("harpened"), kPatience);
    }

    void aDroppedHeadIsUsedAndABadOneLeavesItPlaying() {
        Application app;
        QVERIFY(app.drop({writeWave("mix.wav", ambixScene(3, 20 * kRate).view())}));
        QVERIFY(app.drop({writeModelHead("mine.sofa")}));
        QVERIFY(app.comesToSay("To headphones, mine, at 3rd order"));
        QVERIFY(app.drop({writeBytes("cut.sofa", readBytes(scratch("mine.sofa")).first(5000))}));
        QVERIFY(app.comesToSay("Still playing to headphones, mine."));
        QVERIFY(app.session.playhead.isPlaying());
        QVERIFY(app.drop({writeBytes("phones.txt", "Preamp: -3 dB")}));
        QVERIFY(app.comesToSay("mine, EQ phones"));
        app.press(Qt::Key_O, Qt::ShiftModifier);
        QVERIFY(app.comesToSay("at 2nd order"));
        QCOMPARE(storedDecoderChoice(app.settings),
                 (DecoderChoice{.head = {Head::File, toPath(scratch("mine.sofa"))},
                                .headphoneEq = toPath(scratch("phones.txt"))}));
    }

    void aRememberedHeadThatHasGoneGivesWayToTheUsualOne() {
        Application app;
        const DecoderChoice gone{.head = {Head::File, "/gone.sofa"},
                                 .headphoneEq = toPath(writeBytes("eq.txt", "Preamp: -3 dB"))};
        storeChanges(app.settings, {}, gone);
        app.features.monitor.decoding.startWith(gone);
        QVERIFY(app.drop({writeWave("mix.wav", ambixScene(3).view())}));
        QVERIFY(app.comesToSay("\"gone.sofa\" does not exist. Playing to headphones, KEMAR, EQ eq instead."));
        app.features.monitor.decoding.listenOn("");
        QTRY_COMPARE_WITH_TIMEOUT(storedDecoderChoice(app.settings).head.head, Head::Auto, kPatience);
    }

    void anEqThatHasGoneLeavesTheListeningRoomOn() {
        Application app;
        app.features.monitor.decoding.startWith({.headphoneEq = "/gone.txt", .listeningRoom = {"cinema"}});
        QVERIFY(app.drop({writeWave("mix.wav", ambixScene(3).view())}));
        QVERIFY(app.comesToSay("\"gone.txt\" does not exist"));
        QVERIFY(app.comesToSay("cinema"));
    }

    void aDroppedLayoutPlaysOnAndItsTuningIsRemembered() {
        Application app;
        QVERIFY(app.drop({writeWave("mix.wav", ambixScene(1, 30 * kRate).view())}));
        const QString room = writeBytes("room.csv", "L;30;0\nR;-30;0\nB;180;0\n");
        QVERIFY(app.drop({room}));
        QVERIFY(app.comesToSay("To speakers, room.csv"));
        const double before = app.session.playhead.position().seconds;
        QTRY_VERIFY_WITH_TIMEOUT(app.session.playhead.position().seconds > before + 0.2, kPatience);
        const auto* table = app.window.findChild<QTableWidget*>();
        QCOMPARE(table->rowCount(), 3);
        qobject_cast<QDoubleSpinBox*>(table->cellWidget(2, 0))->setValue(1);
        qobject_cast<QDoubleSpinBox*>(table->cellWidget(1, 2))->setValue(-4.5);
        const RoomTuning expected{.speakers = {{}, {0, -4.5}, {}},
                                  .deviceChannels = {2, 1, 0},
                                  .layout = app.features.monitor.decoding.tuning().layout};
        QTRY_COMPARE_WITH_TIMEOUT(storedTuning(app.settings, room.toStdString()), expected, kPatience);
        QCOMPARE(app.features.monitor.output.choice().routing.usual, expected.deviceChannels);
        QVERIFY(app.drop({writeBytes("room.csv", "B;180;0\nL;30;0\nR;-30;0\n")}));
        QVERIFY(app.comesToSay("\"room.csv\" has changed"));
    }

    void theDialogOpensAFile() {
        Application app;
        app.press(Qt::Key_O, Qt::ControlModifier);
        auto* dialog = app.window.findChild<QFileDialog*>();
        QVERIFY(dialog != nullptr);
        dialog->findChild<QLineEdit*>()->setText(film_);
        QTest::keyClick(dialog->findChild<QLineEdit*>(), Qt::Key_Return);
        QTRY_VERIFY_WITH_TIMEOUT(app.window.windowTitle().startsWith("silent.mp4"), kPatience);
    }

    void aBadFileIsExplainedAndTheFilmPlaysOn() {
        Application app;
        QVERIFY(app.drop({film_}));
        QVERIFY(app.drop({writeBytes("<b>notes.mp4", "")}));
        QVERIFY(app.comesToSay("\"<b>notes.mp4\" is empty"));
        const double before = app.session.playhead.position().seconds;
        QTRY_VERIFY_WITH_TIMEOUT(app.session.playhead.position().seconds > before + 0.2, kPatience);
        QCOMPARE(app.session.loader.programme()->title(), "silent.mp4");
    }

    void keysStepFramesAndTheEndStops() {
        Application app;
        app.session.loader.open({{toPath(film_)}}, {10, false});
        QVERIFY(app.comesToSay("00:00:10:00"));
        for (int step = 0; step < 31; ++step) {
            app.press(Qt::Key_Period);
        }
        QVERIFY(app.comesToSay("00:00:11:01"));
        app.press(Qt::Key_Comma);
        app.press(Qt::Key_Comma);
        QVERIFY(app.comesToSay("00:00:10:29"));
        app.session.playhead.seek(29.8);
        app.press(Qt::Key_Space);
        QTRY_VERIFY_WITH_TIMEOUT(!app.session.playhead.isPlaying(), kPatience);
        QVERIFY(app.comesToSay("00:00:29:29"));
        app.press(Qt::Key_Space);
        CHECK_BELOW(app.session.playhead.position().seconds, 1);
    }

    void keysAndTheWheelMoveTheView() {
        Application app;
        QVERIFY(app.drop({film_}));
        const Viewpoint& view = app.session.gaze.viewpoint();
        for (const Qt::Key key : {Qt::Key_Left, Qt::Key_Left, Qt::Key_Left, Qt::Key_Right, Qt::Key_Up}) {
            app.press(key);
        }
        QTRY_COMPARE_WITH_TIMEOUT(view.look, (Direction{10_deg, 5_deg}), kPatience);
        Screen::xdotool("mousemove 600 300 click 4");
        QTRY_VERIFY_WITH_TIMEOUT(view.field < 95_deg, kPatience);
        app.press(Qt::Key_C);
        QTRY_COMPARE_WITH_TIMEOUT(view, Viewpoint(), kPatience);
    }

    void everyControlHasANameAndNoKeyHasTwoJobs() {
        const Application app;
        for (const QWidget* widget : app.window.centralWidget()->findChildren<QWidget*>()) {
            const auto* button = qobject_cast<const QAbstractButton*>(widget);
            if (button != nullptr || qobject_cast<const QAbstractSlider*>(widget) != nullptr) {
                QVERIFY2(!widget->accessibleName().isEmpty() ||
                             (button != nullptr && !button->text().isEmpty()),
                         widget->metaObject()->className());
            }
        }
        QStringList keys;
        for (const QAction* action : app.window.actions()) {
            keys += QKeySequence::listToString(action->shortcuts()).split("; ");
        }
        CHECK_ABOVE(keys.size(), 20);
        QCOMPARE(keys.removeDuplicates(), 0);
    }
};

int main(int argc, char** argv) {
    return runOnScreen<WindowTest>(argc, argv);
}
#include "window_test.moc"
