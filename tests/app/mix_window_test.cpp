#include "app/features/show/show.h"
#include "tests/app/application.h"
#include "tests/desk/clips.h"
#include "tests/desk/gui_test_main.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/level_oracles.h"
#include "tests/support/oracles.h"

using namespace periphon;
using namespace periphon::test;

class MixWindowTest : public QObject {
    Q_OBJECT

    QString film_ = countingClip("silent.mp4", 120, "");
    AudioBuffer field_ = encode(noise(4 * kRate), {30_deg}, 1);
    QString mix_ = writeWave("mix.wav", field_.view());

private slots:
    void cleanup() { removeProjects(); }

    void aPanelIsWorkedByKeyboardAlone() {
        Application app;
        QVERIFY(app.drop({mix_}));
        app.session.playhead.setPlaying(false);
        const LimiterSettings& limiter = app.session.document.mix().limiter;
        app.press(Qt::Key_E, Qt::ShiftModifier);
        QVERIFY(app.comesToSay("Limit the mix"));
        app.press(Qt::Key_F6);
        app.press(Qt::Key_Tab);
        app.press(Qt::Key_Space);
        QVERIFY(limiter.isOn);
        app.press(Qt::Key_Return);
        QVERIFY(!limiter.isOn);
        app.press(Qt::Key_Tab);
        app.press(Qt::Key_Down);
        CHECK_NEAR(limiter.thresholdDecibels, -1.1, 1e-9);
        QVERIFY(!app.session.playhead.isPlaying());
        QCOMPARE(app.session.gaze.viewpoint().look, Direction());

        app.press(Qt::Key_Escape);
        app.press(Qt::Key_Down);
        QTRY_COMPARE(app.session.gaze.viewpoint().look, (Direction{0_deg, -5_deg}));

        // After a click, Space still plays.
        app.press(Qt::Key_F6);
        app.press(Qt::Key_Tab);
        QTest::mouseClick(QApplication::focusWidget(), Qt::LeftButton, {}, {5, 8});
        const bool wasOn = limiter.isOn;
        app.press(Qt::Key_Space);
        QVERIFY(app.session.playhead.isPlaying());
        QCOMPARE(limiter.isOn, wasOn);
    }

    void aNoteIsDeletedByKeyboard() {
        Application app;
        QVERIFY(app.drop({film_}));
        app.press(Qt::Key_A);
        app.press(Qt::Key_Return);
        QCOMPARE(app.session.document.project().review.notes.size(), 1U);
        app.press(Qt::Key_Backspace, Qt::ControlModifier);
        QVERIFY(app.session.document.project().review.notes.empty());
    }

    void levelsAreWorkedOutOnlyWhileWanted() {
        Application app;
        Metering& metering = app.session.metering;
        metering.setWantsLevels(false);
        QVERIFY(app.drop({mix_}));
        // A second window starts the same work later. When it has its levels, the first would have had them.
        Application witness;
        QVERIFY(witness.drop({mix_}));
        QTRY_VERIFY_WITH_TIMEOUT(witness.session.metering.levels() != nullptr, kPatience);
        QVERIFY(metering.levels() == nullptr);
        metering.setWantsLevels(true);
        QTRY_VERIFY_WITH_TIMEOUT(metering.levels() != nullptr, kPatience);
    }

    void theMetersReadTheSameWhereverYouLook() {
        Application app;
        app.session.looping.set(true, Remember::No);
        QVERIFY(app.drop({mix_}));
        app.press(Qt::Key_E);
        const Metering& metering = app.session.metering;
        const double expected = loudnessByFfmpeg(field_.view()).integrated;
        QTRY_VERIFY_WITH_TIMEOUT(metering.levels() != nullptr, kPatience);
        CHECK_NEAR(metering.levels()->loudness.integrated, expected, 0.1);
        for (const Degrees azimuth : {0_deg, 130_deg}) {
            app.session.gaze.set({{azimuth, 40_deg}});
            QVERIFY(app.click("Reset"));
            QTest::qWait(100);
            QTRY_VERIFY_WITH_TIMEOUT(std::isfinite(metering.meters().loudness.integrated), kPatience);
            CHECK_NEAR(metering.meters().loudness.integrated, expected, 0.3);
            CHECK_NEAR(metering.meters().channels.at(1).held, peak(field_.channel(1)), 0.02);
            QCOMPARE(metering.meters().channels.at(2).held, 0);
            QCOMPARE(metering.meters().outputs.size(), 2);
        }
    }

    void whatIsSetInThePanelsIsExported() {
        Application app;
        QVERIFY(app.drop({film_, mix_}));
        app.press(Qt::Key_D, Qt::ShiftModifier);
        QVERIFY(app.comesToSay("Rotates the sound"));
        QVERIFY(app.type("Yaw", "-75"));
        QVERIFY(app.trigger("Limiter"));
        QVERIFY(app.comesToSay("Bring the mix"));
        QVERIFY(app.click("Bring the mix"));
        QTRY_VERIFY_WITH_TIMEOUT(app.session.document.mix().limiter.isOn, kPatience);
        QVERIFY(app.trigger("Export a 360"));
        QVERIFY(app.comesToSay("the picture is copied"));
        QVERIFY(app.click("Export"));
        app.acceptFileName();
        QVERIFY(app.comesToSay("Written:"));
        const AudioBuffer sound = readSound(scratch("mix-youtube.mov"), 4);
        CHECK_BELOW(errorDecibels(sound.view(), encode(sound.channel(0), {-45_deg}, 1).view()), -90);
        CHECK_NEAR(loudnessByFfmpeg(sound.view()).integrated, -20, 0.3);
    }

    void anExportHoldsNoSoloAndAsksWhichMixIsMeant() {
        Application app;
        const Samples line = noise(4 * kRate, 7);
        const AudioBuffer older = encode(noise(4 * kRate, 8), {-120_deg}, 1);
        QVERIFY(app.drop({film_, mix_}));
        app.session.document.edit("work", [&](Project& project) {
            project.mix.turn.pose.yaw = 60_deg;
            project.mix.stems = {{{1, toPath(writeWave("line.wav", encode(line, {}, 0).view()))}}};
            project.addRender(toPath(writeWave("older.wav", older.view())));
        });
        QVERIFY(app.finishesOpening());
        app.press(Qt::Key_S);
        QVERIFY(app.comesToSay("Solo") && app.click("Solo") && app.comesToSay("Stem solo"));
        const AudioBuffer whole = summed(encode(field_.channel(0), {90_deg}, 1), encode(line, {}, 1));
        for (const auto& [answer, name, expected] : {std::tuple{"Keep mix 1", "mix-youtube.mov", &whole},
                                                     {"Use mix 2", "older-youtube.mov", &older}}) {
            QFile::remove(scratch(name));
            QVERIFY(app.trigger("Mix 2") && app.trigger("Export a 360"));
            QVERIFY(app.comesToSay("Which is meant?") && app.click(answer));
            QVERIFY(app.comesToSay("the picture is copied") && app.click("Export"));
            app.acceptFileName();
            QVERIFY(app.comesToSay("Written:") && app.click("Close"));
            CHECK_BELOW(errorDecibels(readSound(scratch(name), 4).view(), expected->view()), -90);
            QVERIFY(QFile::remove(scratch(name)));
            QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        }
    }

    void matchLoudnessIsRemembered() {
        Application app;
        QVERIFY(app.drop({mix_}));
        app.features.audition.comparing.add({writeWave("older.wav", field_.view())});
        app.press(Qt::Key_M, Qt::ShiftModifier);
        QVERIFY(app.comesToSay("Match loudness") && app.click("Match loudness"));
        app.settings.flush();
        QVERIFY(Application().features.audition.comparing.matchesLoudness());
    }

    void eclipsaIsExportedAndConvertedTo() {
        Application app;
        QVERIFY(app.drop({film_, mix_}));
        const auto choose = [&](const QString& start) {
            auto* box = app.window.findChildren<QDialog*>().last()->findChild<QComboBox*>();
            box->setCurrentIndex(box->findText(start, Qt::MatchStartsWith));
        };
        QVERIFY(app.trigger("Export a 360"));
        choose("Eclipsa");
        QVERIFY(app.comesToSay("IAMF in Opus") && app.comesToSay("For a 360 upload, choose YouTube"));
        QVERIFY(app.click("Export"));
        app.acceptFileName();
        QVERIFY(app.comesToSay("Written:"));
        QVERIFY(readBytes(scratch("mix-eclipsa.mp4")).contains("iacb"));
        QVERIFY(app.trigger("Convert the sound"));
        choose("Eclipsa Audio (IAMF), FLAC");
        QVERIFY(app.click("Convert"));
        app.acceptFileName();
        QTRY_VERIFY_WITH_TIMEOUT(QFileInfo::exists(scratch("mix-eclipsa.iamf")), kPatience);
        QVERIFY(readBytes(scratch("mix-eclipsa.iamf")).contains("fLaC"));
    }

    void theCheckIsOfTheRenderThatIsExportedAndItsButtonMendsIt() {
        Application app;
        AudioBuffer quiet = encode(field_.channel(0), {-90_deg}, 3);
        for (int channel = 0; channel < quiet.channels(); ++channel) {
            std::ranges::for_each(quiet.view().channel(channel), [](float& sample) { sample *= 0.05F; });
        }
        const QString loudness =
            QString::number(loudnessByFfmpeg(quiet.view().channelRange(0, 4)).integrated, 'f', 1).chopped(1);
        QVERIFY(app.drop({film_, mix_, writeWave("quiet.wav", quiet.view())}));
        app.press(Qt::Key_2);
        QVERIFY(app.trigger("Use the mix") && app.finishesOpening());
        app.press(Qt::Key_K, Qt::ControlModifier);
        QVERIFY(app.comesToSay("The loudness is " + loudness));
        QVERIFY(!app.visibleText().contains("--") && !app.visibleText().contains("spherical tags"));
        QVERIFY(app.click("Bring it to") && app.comesToSay("brings this mix to"));
        app.press(Qt::Key_E, Qt::ControlModifier);
        QVERIFY(app.comesToSay("−20.0 A-LUFS, true peak") && app.click("Export…"));
        app.acceptFileName();
        QVERIFY(app.comesToSay("Written:") && app.click("Check it") &&
                app.comesToSay("The file that you exported"));
        const AudioBuffer sound = readSound(scratch("quiet-youtube.mov"), 4);
        CHECK_NEAR(loudnessByFfmpeg(sound.view()).integrated, -20, 0.3);
        CHECK_BELOW(errorDecibels(sound.view(), encode(sound.channel(0), {-90_deg}, 1).view()), -90);
    }

    void aNoteHidesNothingFromTheCheck() {
        Application app;
        QVERIFY(app.drop({countingClip("noted.mp4", 30, "")}));
        app.press(Qt::Key_A);
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(scratch("noted.periphon")), kPatience);
        QVERIFY(app.drop({scratch("noted.periphon")}));
        app.features.deliver.choices.setSubject(DeliveryChoices::Subject::OpenFile);
        QVERIFY(app.trigger("Check the delivery"));
        QVERIFY(app.comesToSay("Error: The picture has no spherical tags"));
    }

    void stemsAreKeptWhenTheirFilmIsOpenedAlone() {
        Application app;
        QVERIFY(app.drop({film_, mix_}));
        QVERIFY(app.drop({writeWave("voice.wav", toneBuffer(1, 4800).view())}));
        QCOMPARE(app.session.document.mix().stems.size(), 1);
        app.session.loader.openFiles({film_}, Loader::LoneSound::PlaysAlone);
        QVERIFY(app.comesToSay("\"silent.periphon\" sets the sound and the stems"));
        QCOMPARE(app.session.loader.programme()->title(), "silent.mp4 + mix.wav");
        QVERIFY(app.click("Hear the untouched file") && app.finishesOpening());
        QVERIFY(app.session.document.mix().stems.empty());
        QCOMPARE(readProject(toPath(scratch("silent.periphon"))).mix.stems.size(), 1);
    }

    void aChangeMadeWhileASoundLoadsHolds() {
        Application app;
        QVERIFY(app.drop({film_}));
        const QString pair = writeWave("pair.wav", toneBuffer(2, 4800).view());
        app.session.loader.replaceSound(mix_);
        app.features.review.reviewing.markIn();
        app.session.document.edit("pair",
                                  [&](Project& project) { project.request.headLocked = toPath(pair); });
        QVERIFY(app.session.loader.isOpening() && app.finishesOpening());
        QVERIFY(app.session.document.project().review.stretch.in);
        QCOMPARE(app.session.loader.programme()->title(), "silent.mp4 + mix.wav + pair.wav");
    }

    void aFileThatFailsToLoadTakesNoOtherChangeBack() {
        Application app;
        QVERIFY(app.drop({film_, mix_}));
        app.session.document.edit("pair", [&](Project& project) {
            project.request.headLocked = toPath(writeBytes("bad.wav", "no sound"));
        });
        app.press(Qt::Key_A);
        QVERIFY(app.comesToSay("bad.wav") && app.finishesOpening());
        QVERIFY(app.session.document.project().request.headLocked.empty());
        QCOMPARE(app.session.document.project().review.notes.size(), 1U);
    }

    void aSoundThatDoesNotOpenHereStaysInTheProject() {
        writeBytes("half.wav", "no sound yet");
        const QByteArray theirs =
            R"({"periphon_project": 1, "media": "silent.mp4", "sound": {"file": "half.wav"}})";
        for (const bool isThereAtOpening : {false, true}) {
            Application app;
            if (isThereAtOpening) {
                writeBytes("silent.periphon", theirs);
            } else {
                removeProjects();
            }
            QVERIFY(app.drop({film_}));
            writeBytes("silent.periphon", theirs);
            QVERIFY(app.comesToSay("half.wav") && app.finishesOpening());
            app.press(Qt::Key_A);
            QTRY_VERIFY_WITH_TIMEOUT(readBytes(scratch("silent.periphon")).contains("notes"), kPatience);
            CHECK_CONTAINS(readBytes(scratch("silent.periphon")), "half.wav");
        }
    }

    void aNewCutTakesTheWorkAlong() {
        Application app;
        QVERIFY(app.drop({film_, mix_}));
        app.session.playhead.setPlaying(false);
        app.session.playhead.seek(1);
        QVERIFY(app.comesToSay("00:00:01:00"));
        app.press(Qt::Key_A);
        app.session.loader.openNewCut(toPath(countingClip("cut2.mp4", 150, "")), 0.5);
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(scratch("cut2.periphon")), kPatience);
        QCOMPARE(app.session.loader.programme()->title(), "cut2.mp4 + mix.wav");
        QVERIFY(app.comesToSay("500 ms later"));
        QCOMPARE(readProject(toPath(scratch("cut2.periphon"))).review.notes.at(0).seconds, 1.5);
        QCOMPARE(readProject(toPath(scratch("silent.periphon"))).review.notes.at(0).seconds, 1);
    }

    void closingDuringASaveWaitsForIt() {
        Application app;
        QVERIFY(app.drop({film_}) && app.drop({writeWave("voice.wav", toneBuffer(1, 4800).view())}));
        app.features.review.reviewing.markIn(); // a key would let the save begin and end before the next line
        QVERIFY(!app.window.close());
        QTRY_VERIFY_WITH_TIMEOUT(!app.window.isVisible(), kPatience);
        QVERIFY(readProject(toPath(scratch("silent.periphon"))).review.stretch.in);
    }

    void aShowStartsAfreshAndLeavesLoopingAsItWas() {
        Application app;
        const QString film = countingClip("show.mp4", 300, "");
        const ShowPlan plan{.files = {toPath(film)},
                            .cardSeconds = std::nullopt,
                            .adjust = [](MixSettings& mix) { mix.limiter.isOn = true; }};
        QVERIFY(app.drop({film, mix_}));
        app.session.playhead.seek(5);
        {
            Show show(app.session.loader, app.session.playhead, app.session.looping, app.session.gaze,
                      app.session.notices, plan, scratch("show.log"));
            QVERIFY(app.finishesOpening());
            QCOMPARE(app.session.playhead.position().seconds, 0);
            QVERIFY(app.session.document.mix().limiter.isOn);
            show.start();
            QVERIFY(!show.showsCard());
            show.returnToCard();
            QVERIFY(show.showsCard());
        }
        app.session.loader.open(Project::demo(), {});
        QVERIFY(app.finishesOpening() && app.session.looping.isOn());
        std::optional<Show> show(std::in_place, app.session.loader, app.session.playhead, app.session.looping,
                                 app.session.gaze, app.session.notices, plan, scratch("show.log"));
        QVERIFY(app.finishesOpening());
        show.reset();
        QVERIFY(!app.session.looping.isOn());
    }

    void theCheckPanelFollowsWhatIsOpen() {
        Application app;
        QVERIFY(app.drop({film_, mix_}));
        app.features.deliver.choices.setSubject(DeliveryChoices::Subject::OpenFile);
        app.press(Qt::Key_K, Qt::ControlModifier);
        QVERIFY(app.comesToSay("Error: The picture has no spherical tags"));
        QVERIFY(app.drop({writeWave("slow.wav", ambixScene(1, kRate).view())}));
        QVERIFY(app.comesToSay("Check that they start together"));
    }
};

int main(int argc, char** argv) {
    return runOnScreen<MixWindowTest>(argc, argv);
}

#include "mix_window_test.moc"
