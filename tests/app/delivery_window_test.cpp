// The dialogs that deliver: what they refuse, the buttons that mend it, and what they name.
#include "tests/app/application.h"
#include "tests/app/deliveries.h"
#include "tests/desk/gui_test_main.h"
#include "tests/support/level_oracles.h"

#include <QScreen>

using namespace periphon;
using namespace periphon::test;

class DeliveryWindowTest : public QObject {
    Q_OBJECT

    QString film_ =
        made("film.mp4", "-f lavfi -i testsrc2=s=128x64:d=1,noise=alls=40:allf=t -movflags faststart");
    AudioBuffer field_ = fieldPeakingAt(-12);

private slots:
    void cleanup() { removeProjects(); }

    void buttonsNameTheProjectionAndTurnTheLimiterOn() {
        Application app;
        QVERIFY(app.drop({made("wide.mp4", "-f lavfi -i testsrc2=s=128x72:d=1"),
                          writeWave("loud.wav", fieldPeakingAt(5).view())}));
        QVERIFY(app.trigger("Export a 360"));
        QVERIFY(app.comesToSay("which is no 360 video") && app.click("It is a whole sphere"));
        QVERIFY(app.comesToSay("passes full scale by 5.0 dB") && !app.visibleText().contains("--"));
        QVERIFY(app.click("Limit at") && app.comesToSay("limited at -1 dB"));
        QVERIFY(app.session.document.mix().limiter.isOn);
        QVERIFY(app.session.document.project().request.picture.projection == Projection::Equirectangular);
        QVERIFY(app.click("Export"));
        app.acceptFileName();
        QVERIFY(app.comesToSay("Written:"));
        CHECK_BELOW(decibels(peak(readSound(scratch("loud-youtube.mov"), 4).channel(0))), -0.9);
    }

    void anUnclearFormatIsDeliveredOnlyOnceItIsChosen() {
        const QString unclear = writeWave("unclear.wav", noiseBuffer(4, kRate).view());
        for (const char* action : {"Export a 360", "Convert the sound", "Export a flat"}) {
            removeProjects();
            Application app;
            app.session.loader.open({{toPath(film_), toPath(unclear)}, false, false}, {});
            QVERIFY(app.finishesOpening() && app.trigger(action));
            QVERIFY(app.comesToSay("Choose its format") && app.click("It is right as it plays"));
            QVERIFY(app.comesToSay("Length") && app.comesToSay("ambiX (your choice)"));
        }
    }

    void damageIsWrittenOnlyAtAButton() {
        Application app;
        QVERIFY(app.drop({zeroed("holed.mp4", film_, 0.6, 1), writeWave("holed.wav", field_.view())}));
        QVERIFY(app.trigger("Export a 360") && app.click("Export"));
        app.acceptFileName();
        QVERIFY(app.comesToSay("Nothing was written") && !QFile::exists(scratch("holed-youtube.mov")));
        QVERIFY(app.click("Write it with the damage") && app.comesToSay("Written:"));
        CHECK_CONTAINS(app.visibleText(), "damaged or cut off at");
    }

    void whatIsLeftOutIsNamedBeforeAndAfter() {
        const QString sound = writeWave("named.wav", field_.view());
        Application app;
        QVERIFY(app.drop({made("dubbed.mp4", "-i film.mp4 -f lavfi -i sine=d=1 -map 0 -map 1 -map 1 -c:v "
                                             "copy -metadata:s:a:1 language=fin"),
                          sound}));
        QVERIFY(app.trigger("Export a 360") && app.comesToSay("Left out: sound track 2 (aac, fin)"));
        QVERIFY(app.click("Export"));
        app.acceptFileName();
        QVERIFY(app.comesToSay("Written:"));
        CHECK_CONTAINS(app.visibleText().section("Not in the new file", 1), "sound track 2 (aac, fin)");
    }

    void theDeliverPanelWritesWhatIsTickedAndRemembersIt() {
        const QStringList files{film_, writeWave("set.wav", fieldPeakingAt(4).view())};
        {
            Application app;
            QVERIFY(app.drop(files) && app.trigger("Deliver videos"));
            QVERIFY(app.comesToSay("1st-order ambiX, 24-bit WAV at 48000 Hz\n0:01 · about 576.0 kB"));
            QVERIFY(app.click("Facebook 360 video") && app.click("Ambisonic master") &&
                    app.click("Binaural"));
            QVERIFY(app.comesToSay("passes full scale by 4.0 dB") && app.comesToSay("Limit at") &&
                    app.click("Limit at"));
            for (QToolButton* button : app.window.findChildren<QToolButton*>("fold")) {
                button->setChecked(button->accessibleName().endsWith("Binaural"));
            }
            finishLayouts();
            for (QComboBox* box : app.window.findChildren<QComboBox*>()) {
                if (box->isVisible() &&
                    box->accessibleName() == "Samples") { // the wheel only scrolls the rows
                    QWheelEvent wheel({5, 5}, box->mapToGlobal(QPointF(5, 5)), {}, {0, -120}, {}, {},
                                      Qt::NoScrollPhase, false);
                    QCoreApplication::sendEvent(box, &wheel);
                }
            }
            QVERIFY(app.session.document.project().deliveries.changed.back().depth == WavDepth::Fixed24);
            QVERIFY(app.type("Loudness target", "-16") && app.comesToSay("brought to −16.0 LUFS"));
            QVERIFY(app.click("Deliver 3 rows") && app.comesToSay("3 of 3 written."));
            CHECK_NEAR(plainLoudnessByFfmpeg(readSound(scratch("film-binaural.wav"), 2).view()).integrated,
                       -16, 0.15);
            CHECK_BELOW(decibels(peak(readSound(scratch("film-ambix.wav"), 4).channel(0))), -0.9);
            QCOMPARE(probed("film-fb360.mkv")["streams"][1]["channels"], 10);
            QVERIFY(app.click("Deliver 3 rows") && app.comesToSay("The folder already holds"));
            QVERIFY(app.click("Cancel"));
            app.window.close();
            QTRY_VERIFY_WITH_TIMEOUT(!app.window.isVisible(), kPatience);
        }
        Application app;
        QVERIFY(app.drop(files));
        QCOMPARE(app.session.document.project().deliveries.changed.size(), 3U);
        QCOMPARE(app.session.document.project().deliveries.changed.back().target, std::optional(-16.0));
    }

    void theCheckCutsALongerRecordingToThePicture() {
        Application app;
        QVERIFY(app.drop({film_, writeWave("longer.wav", encode(noise(2 * kRate), {}, 1).view())}));
        QVERIFY(app.trigger("Check the delivery") && app.comesToSay("ends 1.0 s after the picture"));
        QVERIFY(app.click("Cut it to the picture") && app.comesToSay("That cuts off the recording"));
        QVERIFY(!app.visibleText().contains("after the picture"));
    }

    void aPhotographThatIsStoredUpsideDownIsShownUpright() {
        const QString blueOverRed =
            made("stored.jpg", "-f lavfi -i color=blue:256x128,drawbox=y=64:c=red:t=fill -frames:v 1");
        Application app;
        QVERIFY(app.drop({writeBytes("photo.jpg", withOrientation(readBytes(blueOverRed), 3))}));
        const auto colourAt = [&](int percent) {
            const QImage seen = app.window.screen()->grabWindow(app.window.winId()).toImage();
            return seen.pixelColor(seen.width() / 3, seen.height() * percent / 100);
        };
        QTRY_VERIFY_WITH_TIMEOUT(colourAt(30).red() > 200 && colourAt(70).blue() > 200, kPatience);
    }

    void convertKeepsTheTimeAndPansStemsAtItsOrder() {
        writeWave("take.wav", AudioBuffer(4, kRate).view(), timeStamp(3600));
        writeWave("voice.wav", field_.view().channelRange(0, 1));
        Application app;
        QVERIFY(app.drop({writeBytes("take.periphon", R"({"periphon_project": 1, "media": "take.wav",
                                     "stems": [{"file": "voice.wav", "azimuth": 60, "elevation": 20}]})")}));
        QVERIFY(app.trigger("Convert the sound"));
        const auto* dialog = app.window.findChildren<QDialog*>().last();
        QVERIFY(dialog->findChild<QCheckBox*>() == nullptr); // the mix is always applied
        dialog->findChild<QComboBox*>()->setCurrentText("Facebook TBE");
        QVERIFY(app.click("Convert"));
        app.acceptFileName();
        QVERIFY(app.comesToSay("Written:"));
        QCOMPARE(timeStampOf("take-tbe.wav"), 3600);
        CHECK_NEAR(rms(readSound(scratch("take-tbe.wav"), 8).channel(5)) / rms(field_.channel(0)),
                   std::abs(tbeGains({60_deg, 20_deg}).at(5)), 1e-3);
    }
};

int main(int argc, char** argv) {
    return runOnScreen<DeliveryWindowTest>(argc, argv);
}

#include "delivery_window_test.moc"
