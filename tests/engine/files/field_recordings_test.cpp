// Fields as recorders, packers and broadcast tools leave them.
#include "engine/read/field_reader.h"
#include "tests/support/adm_writer.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/opening.h"
#include "tests/support/oracles.h"
#include "tests/support/peer_writers.h"

using namespace periphon;
using namespace periphon::test;

class FieldRecordingsTest : public QObject {
    Q_OBJECT

private slots:
    void wavpackGivesEveryChannelWhateverItsMask() {
        for (const int order : {1, 2, 3, 4, 7}) {
            const AudioBuffer field = ambixScene(order);
            for (const char* coding : {"-c:a pcm_f32le", "-c:a pcm_s16le", "-c:a pcm_s24le"}) {
                const QString wave = writeSound("field.wav", field.view(), coding);
                const AudioBuffer expected = readSound(wave, field.channels());
                const Opened opened(
                    writeWavpack("field.wv", wave, {order == 2 ? "--channel-order=FL,FR,..." : "-f"}));
                QCOMPARE(opened.warningCodes(), "");
                QCOMPARE(opened.sound().frames(), field.frames());
                CHECK_BELOW(errorDecibels(opened.sound().view(), expected.view()), -500);
            }
        }
    }

    void wavpackSeeksToTheSampleAndSaysWhenItIsCutOff() {
        const AudioBuffer field = ambixScene(2, 3 * kRate);
        const QString file = writeWavpack("long.wv", writeWave("long.wav", field.view()));
        const auto source = openField(Opened(file).info.sound.value());
        for (const int frame : {100'001, 7, 143'000, 50'000}) {
            source->seek(frame);
            CHECK_BELOW(errorDecibels(readAll(*source, 1000).view(), field.view().slice(frame, 1000)), -500);
        }
        QFile::resize(file, QFileInfo(file).size() / 2);
        const Opened cut(file);
        CHECK_CONTAINS(cut.message("cut-off"), "long.wv");
        CHECK_BELOW(errorDecibels(cut.sound().view().first(kRate / 2), field.view().first(kRate / 2)), -500);
    }

    void admMayMixNormalisationsAndAddAPair() {
        const AudioBuffer n3d = scene([](const Direction& direction) { return n3dGains(direction, 1); });
        const AudioBuffer pair = noiseBuffer(2, 6000);
        const AudioBuffer stored = stacked(
            picked(pair.view(), {1, 0}).view(),
            stacked(picked(n3d.view(), {3, 1}).view(), picked(ambixScene(1).view(), {2, 0}).view()).view());
        const QList channels = QList<AdmChannel>{{"00010002", "00010002"}, {"00010001", "00010002"}} +
                               admHarmonics({3, 1}, "N3D", false) + admHarmonics({2, 0}, "SN3D", false);
        const Opened opened(writeWave("mixed.wav", stored.view(), admChunks(channels)));
        CHECK_BELOW(errorDecibels(opened.sound().view(), stacked(ambixScene(1).view(), pair.view()).view()),
                    kSame);
    }

    void admThatDoesNotFitIsPassedOverWithAWord() {
        const Opened opened(writeWave("short.wav", ambixScene(1).view(),
                                      admChunks(admHarmonics({0, 1, 2, 3, 4}, "N3D", true))));
        QCOMPARE(opened.found(), "1st-order ambiX (guessed)");
        CHECK_CONTAINS(opened.message("unfit-tag"), "ADM");
        CHECK_CONTAINS(refusalOf({toPath(writeWave("high.wav", ambixScene(1).view(),
                                                   admChunks(admHarmonics({0, 1, 2, 64}, "N3D", true))))}),
                       "order 8");
        const QByteArray vast = admChunks(admHarmonics({0, 1, 2, 3}, "SN3D", false)) +
                                riffChunk("axml", QByteArray(9 << 20, ' '));
        CHECK_CONTAINS(Opened(writeWave("vast.wav", ambixScene(1).view(), vast)).message("unusable-tag"),
                       "8 MiB");
    }

    void fumaWithNoHeightIsToldByWhichChannelIsSilent() {
        const auto flat = [](const Gains& gains) { return scene([&](const Direction&) { return gains; }); };
        Gains fuma = fumaGains({60_deg}, "WXYZ");
        fuma[0] = 1; // as strong as in ambiX
        const QString file = writeWave("flat.wav", flat(fuma).view());
        QCOMPARE(Opened(file).warningCodes(), "sounds-like-fuma");
        QCOMPARE(Opened(file, "fuma").warningCodes(), "");
        QVERIFY(!Opened(writeWave("ambix.wav", flat(ambixGains({60_deg}, 1)).view()))
                     .info.offers.contains("sounds-like-fuma"));
    }

    void aZoomsModeWinsOverItsNamesWithAWarning() {
        const QByteArray capsules = "zTRK1=FLU\r\nzTRK2=FRD\r\nzTRK3=BLD\r\nzTRK4=BRU\r\n";
        const Opened opened(
            writeWave("conflict.wav", ambixScene(1).view(), bextChunk(capsules, "Rec Mode=AmbiX")));
        QCOMPARE(opened.found(), "1st-order ambiX (tagged)");
        QCOMPARE(opened.info.offers.at("conflicting-tags").choice.interpretation,
                 ChannelInterpretation{SoundFormat::AFormat});
    }

    void aZoomsPositionIsNamedAndNothingIsTurnedUnasked() {
        const auto recorded = [](const QByteArray& mode, const QByteArray& position) {
            return Opened(writeWave("zoom.wav", scene(capsuleGains).view(),
                                    bextChunk("", "Rec Mode=" + mode + "; Mic Position=" + position)));
        };
        const Opened hanging = recorded("Ambisonics A", "Upside Down");
        CHECK_BELOW(errorDecibels(hanging.sound().view(), ambixScene(1).view()), kSame);
        QCOMPARE(hanging.info.offers.at("mic-position").turn, (Pose{.roll = 180_deg}));
        CHECK_CONTAINS(recorded("Ambisonics A", "Endfire Invert").message("mic-position"), "endfire invert");
        QCOMPARE(recorded("Ambisonics A", "Upright").warningCodes(), "a-format");
        QCOMPARE(recorded("AmbiX", "Upside Down").warningCodes(), "");
    }

    void aSetThatLacksAPartSaysSo() {
        const AudioBuffer field = fumaScene("WXYZ");
        for (int channel = 0; const char* name : {"take.W.wav", "take.X.wav", "take.Z.wav"}) {
            writeWave(name, field.view().channelRange(channel++, 1));
        }
        CHECK_CONTAINS(Opened(scratch("take.W.wav")).message("incomplete-set"), "take.W.wav");
    }
};

QTEST_GUILESS_MAIN(FieldRecordingsTest)
#include "field_recordings_test.moc"
