// Fields as recorders, packers and broadcast tools leave them.
#include "engine/read/field_reader.h"
#include "tests/support/adm_writer.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/opening.h"
#include "tests/support/oracles.h"
#include "tests/support/peer_writers.h"

#include <set>

using namespace periphon;
using namespace periphon::test;

namespace {

/// Writes a recorder's take. Each of `files` is the end of a name, "=", and the names of its channels, with
/// commas between them. The names W, X, Y and Z, or 1 to 4 for no name, hold those channels of `field`.
QStringList writeTake(const QString& take, const QStringList& files, const AudioBuffer& field, int total) {
    QStringList paths;
    for (const QString& file : files) {
        AudioBuffer sound(0, field.frames());
        QByteArrayList names;
        for (const QString& name : file.section('=', 1).split(',')) {
            const auto channel = static_cast<int>(QString("W X Y Z 1 2 3 4").split(' ').indexOf(name));
            const bool isOfField = channel >= 0 && !file.contains("_D=");
            sound = stacked(sound.view(), isOfField ? field.view().channelRange(channel % 4, 1)
                                                    : noiseBuffer(1, field.frames(), paths.size()).view());
            names << (channel < 4 ? name.toUtf8() : "");
        }
        const QByteArray set = QString("<FILE_SET><TOTAL_FILES>%1</TOTAL_FILES><FAMILY_UID>%2</FAMILY_UID>"
                                       "<FILE_SET_INDEX>%3</FILE_SET_INDEX></FILE_SET>")
                                   .arg(total)
                                   .arg(take)
                                   .arg(paths.size() + 1)
                                   .toUtf8();
        const QByteArray xml =
            ixmlChunk("NAME", names).mid(8).replace("<BWFXML>", "<BWFXML>" + (total > 0 ? set : ""));
        paths << writeWave(take + file.section('=', 0, 0) + ".WAV", sound.view(), riffChunk("iXML", xml));
    }
    return paths;
}

} // namespace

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

    void aTakeGivesItsFieldFromAnyOfItsInputs_data() {
        QTest::addColumn<QString>("files");
        QTest::addColumn<int>("total");
        QTest::newRow("four") << "_Tr1=W _Tr2=X _Tr3=Y _Tr4=Z" << 4;
        QTest::newRow("lavalier") << "_Tr1=W _Tr2=X _Tr3=Y _Tr4=Z _Tr5=Lav" << 5;
        QTest::newRow("gap") << "_Tr1=W _Tr2=X _Tr3=Y _Tr4=Z _Tr7=Lav" << 5;
        QTest::newRow("no set") << "_Tr1=Anna _Tr5=W _Tr6=X _Tr7=Y _Tr8=Z" << 0;
        QTest::newRow("between") << "_Tr1=W _Tr2=X _Tr4=Y _Tr5=Boom _Tr10=Z" << 5;
        QTest::newRow("mix and copies") << "_Tr1=W _Tr2=X _Tr3=Y _Tr4=Z _TrL_R=L,R _Tr1_D=W _Tr2_D=X" << 7;
        QTest::newRow("mix on inputs") << "_Tr1=W _Tr2=X _Tr3=Y _Tr4=Z _Tr5=L _Tr6=R" << 6;
        QTest::newRow("stereo") << "_Tr1_2=W,X _Tr3_4=Y,Z _TrLR=L,R" << 0;
        QTest::newRow("straddling") << "_Tr12=Lav,W _Tr34=X,Y _Tr56=Z,Boom" << 3;
        QTest::newRow("capsules too") << "_1=FLU _2=FRD _3=BLD _4=BRU _5=W _6=X _7=Y _8=Z" << 8;
        QTest::newRow("renamed") << "-omni=W -front=X -side=Y -height=Z -actor=Lav" << 5;
        QTest::newRow("unnamed") << "_Tr3=1 _Tr4=2 _Tr5=3 _Tr6=4 _TrL_R=L,R" << 0;
        QTest::newRow("unnamed, with gaps") << "_Tr1=1 _Tr2=2 _Tr5=3 _Tr6=4" << 4;
        QTest::newRow("unnamed, with a voice") << "_Tr1=Anna _Tr2=1 _Tr3=2 _Tr4=3 _Tr5=4" << 5;
    }
    void aTakeGivesItsFieldFromAnyOfItsInputs() {
        QFETCH(QString, files);
        QFETCH(int, total);
        const QStringList described = files.split(' ');
        for (int index = 0;
             const QString& file : writeTake(QTest::currentDataTag(), described, fumaScene("WXYZ"), total)) {
            const Opened opened(file);
            if (described[index++].contains(QRegularExpression("=(Lav|Boom|L,R)$|_D="))) { // these play alone
                QCOMPARE(opened.info.sound.value().tracks.all().size(), 1U);
                QCOMPARE(opened.warningCodes(), "not-spatial");
                continue;
            }
            QCOMPARE(file + opened.found(),
                     file + "1st-order FuMa" + (files.contains("=1") ? " (guessed)" : " (tagged)"));
            CHECK_BELOW(errorDecibels(opened.sound().view(), ambixScene(1).view()), kSame);
            QVERIFY(!opened.warningCodes().contains("incomplete-set"));
            QVERIFY(!files.contains("Lav") || opened.warningCodes() == "extra-channels");
            for (const TrackOption& option : opened.info.sound.value().trackOptions) {
                QCOMPARE(std::set(option.tracks.begin(), option.tracks.end()).size(), option.tracks.size());
            }
        }
    }

    void aFileBesideTheFieldCanBePlayedAlone() {
        const QString lavalier =
            writeTake("alone", {"_Tr1=W", "_Tr2=X", "_Tr3=Y", "_Tr4=Z", "_Tr7=Anna"}, fumaScene("WXYZ"), 5)
                .back();
        QCOMPARE(Opened(lavalier, "5.0").found(), "5.0 surround (chosen)");
        const Opened alone(
            {.media = toPath(lavalier), .sound = Opened(lavalier).info.offers.at("extra-channels").choice});
        CHECK_BELOW(errorDecibels(alone.sound().view().channelRange(1, 1), readSound(lavalier, 1).view()),
                    kSame);
    }

    void aTakeWithNoWholeFieldIsNotJoined() {
        const AudioBuffer field = fumaScene("WXYZ");
        QCOMPARE(Opened(writeTake("song", {"_Tr1=1,2", "_Tr2=3,4"}, field, 0)[0]).warningCodes(),
                 "not-spatial");
        QCOMPARE(
            Opened(writeTake("lost", {"_Tr1=W", "_Tr2=X", "_Tr3=Y", "_Tr5=Lav"}, field, 5)[0]).warningCodes(),
            "incomplete-set not-spatial");
        QCOMPARE(Opened(writeTake("talk", {"_Tr1=Boom", "_Tr2=Lav1", "_Tr3=Lav2", "_Tr4=Plant"}, field, 4)[0])
                     .warningCodes(),
                 "not-spatial");
    }

    void bFormatGoesBeforeTheCapsulesBesideIt() {
        const AudioBuffer capsules = scene(capsuleGains);
        const AudioBuffer field = encode(noise(6000), {60_deg, 20_deg}, 1);
        for (const QString& file :
             {writeWave("ab.wav", stacked(capsules.view(), field.view()).view(),
                        ixmlChunk("NAME", QByteArray("FLU FRD BLD BRU W Y Z X").split(' ')) +
                            bextChunk("", "Rec Mode=Ambisonics A")),
              writeWave("ba.wav", stacked(field.view(), capsules.view()).view(),
                        ixmlChunk("NAME", QByteArray("W Y Z X FLU FRD BLD BRU").split(' ')))}) {
            for (const char* format : {"", "ambix"}) {
                CHECK_BELOW(errorDecibels(Opened(file, format).sound().view(), field.view()), kSame);
                QCOMPARE(Opened(file, format).warningCodes(), "extra-channels");
            }
            CHECK_BELOW(errorDecibels(Opened(file, "a-format").sound().view(), ambixScene(1).view()), kSame);
        }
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
