// Whatever form a field is stored in, the same ambiX comes out, with no help.
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/opening.h"

using namespace periphon;
using namespace periphon::test;

namespace {

double errorOf(const Opened& opened, const AudioBuffer& expected) {
    return errorDecibels(opened.sound().view(), expected.view());
}

} // namespace

class FormatsTest : public QObject {
    Q_OBJECT

    AudioBuffer pair_ = noiseBuffer(2, 6000, 9);

    AudioBuffer withPair(const AudioBuffer& field) const { return stacked(field.view(), pair_.view()); }

private slots:
    void everyLosslessContainerGivesTheSameField() {
        const AudioBuffer field = ambixScene(3);
        for (const auto& [name, options] : {std::pair{"a.wav", "-c:a pcm_s24le"},
                                            {"rf64.wav", "-c:a pcm_s24le -rf64 always"},
                                            {"a.w64", "-c:a pcm_f32le"},
                                            {"a.caf", "-c:a pcm_s24be"},
                                            {"a.mov", "-c:a pcm_s24le"},
                                            {"a.mkv", "-c:a pcm_f32le"}}) {
            const Opened opened(writeSound(name, field.view(), options));
            QCOMPARE(opened.found(), "3rd-order ambiX (guessed)");
            QCOMPARE(opened.warningCodes(), "");
            CHECK_BELOW(errorOf(opened, field), kSame);
        }
        CHECK_BELOW(
            errorOf(Opened(writeBytes("bw64.wav", readBytes(scratch("rf64.wav")).replace(0, 4, "BW64"))),
                    field),
            kSame);
        const AudioBuffer six = withPair(ambixScene(1));
        CHECK_BELOW(errorOf(Opened(writeSound("a.flac", six.view(), "-sample_fmt s32")), six), kSame);
    }

    void ambixAndN3dGoToSeventhOrderWithAPair() {
        for (int order = 1; order <= 7; ++order) {
            const AudioBuffer n3d =
                scene([order](const Direction& direction) { return n3dGains(direction, order); });
            const AudioBuffer expected = withPair(ambixScene(order));
            CHECK_BELOW(errorOf(Opened(writeWave("n3d.wav", n3d.view()), "n3d"), ambixScene(order)), kSame);
            CHECK_BELOW(errorOf(Opened(writeWave("n3d.wav", withPair(n3d).view()), "n3d"), expected), kSame);
            CHECK_BELOW(errorOf(Opened(writeWave("ambix.wav", expected.view())), expected), kSame);
        }
    }

    void everyFumaSetIsKnownByItsHeader() {
        const std::string acnLetters = "WYZXVTRSUQOMKLNP";
        for (const std::string letters : {"WXY", "WXYZ", "WXYUV", "WXYZUV", "WXYUVPQ", "WXYZUVPQ",
                                          "WXYZRSTUV", "WXYZRSTUVPQ", "WXYZRSTUVKLMNOPQ"}) {
            AudioBuffer expected = ambixScene(letters.ends_with('Q') ? 3 : letters.ends_with('V') ? 2 : 1);
            for (int acn = 0; acn < expected.channels(); ++acn) {
                expected =
                    letters.find(acnLetters[acn]) == std::string::npos ? without(expected, {acn}) : expected;
            }
            const Opened opened(writeWave("named-wav.wav", fumaScene(letters).view(), {}, true));
            CHECK_CONTAINS(opened.found(), "FuMa");
            CHECK_CONTAINS(opened.found(), "(tagged)");
            CHECK_BELOW(errorOf(opened, expected), kSame);
            CHECK_BELOW(errorOf(Opened(writeWave("plain.wav", fumaScene(letters).view()), "fuma"), expected),
                        kSame);
            CHECK_BELOW(errorOf(Opened(writeWave("pair.wav", withPair(fumaScene(letters)).view()), "fuma+2"),
                                withPair(expected)),
                        kSame);
        }
    }

    void anAmbNameAloneIsOnlyAHint() {
        QCOMPARE(Opened(writeWave("a.amb", fumaScene("WXYZ").view())).found(), "1st-order FuMa (guessed)");
        QCOMPARE(Opened(writeWave("b.amb", ambixScene(1).view())).found(), "1st-order ambiX (guessed)");
    }

    void tbeLacksOnlyR() {
        const AudioBuffer expected = without(ambixScene(2), {6});
        const Opened eight(writeWave("tbe.wav", scene(tbeGains).view()));
        QCOMPARE(eight.found(), "Facebook TBE (guessed)");
        QCOMPARE(eight.warningCodes(), "");
        CHECK_BELOW(errorOf(eight, expected), kSame);
        CHECK_BELOW(
            errorOf(Opened(writeWave("tbe.wav", withPair(scene(tbeGains)).view())), withPair(expected)),
            kSame);
    }

    void legacyTbeIsRightButForItsHeight() {
        const AudioBuffer stored = scene(legacyTbeGains);
        const Opened opened(writeWave("legacy.wav", stored.view()), "tbe-legacy");
        QCOMPARE(opened.warningCodes(), "legacy-tbe");
        const AudioBuffer field = opened.sound();
        CHECK_BELOW(errorDecibels(without(field, {2, 6}).view(), without(ambixScene(2), {2, 6}).view()),
                    kSame);
        AudioBuffer height(1, field.frames());
        addScaled(field.channel(2), 0.344747F, height.channel(0));
        addScaled(field.channel(6), 0.445656F, height.channel(0));
        CHECK_BELOW(errorDecibels(height.view(), stored.view().channelRange(3, 1)), kSame);
    }

    void recordersAreKnownByTheirNotes_data() {
        QTest::addColumn<QByteArray>("chunks");
        QTest::addColumn<QString>("format");
        QTest::newRow("Zoom names, ambiX")
            << bextChunk("zTAKE=001\r\nzTRK1=W\r\nzTRK2=Y\r\nzTRK3=Z\r\nzTRK4=X\r\n", "") << "ambiX";
        QTest::newRow("Zoom names, FuMa")
            << bextChunk("zTRK1=W\r\nzTRK2=X\r\nzTRK3=Y\r\nzTRK4=Z\r\n", "") << "FuMa";
        QTest::newRow("Zoom names, capsules")
            << bextChunk("zTRK1=FLU\r\nzTRK2=FRD\r\nzTRK3=BLD\r\nzTRK4=BRU\r\n", "") << "A-format";
        QTest::newRow("Zoom mode, ambiX")
            << bextChunk("", "A=PCM,T=H3-VR;Rec Mode=AmbiX;Mic Position=Upright") << "ambiX";
        QTest::newRow("Zoom mode, FuMa") << bextChunk("", "T=H3-VR;Rec Mode=FuMa;") << "FuMa";
        QTest::newRow("Zoom mode, capsules") << bextChunk("", "T=H3-VR;Rec Mode=Ambisonics A;") << "A-format";
        QTest::newRow("Nuendo") << ixmlChunk("FUNCTION", {"ACN0-FOA", "ACN1-FOA", "ACN2-FOA", "ACN3-FOA"})
                                << "ambiX";
        QTest::newRow("iXML names") << ixmlChunk("NAME", {"Ambi W", "Ambi X", "Ambi Y", "Ambi Z"}) << "FuMa";
    }
    void recordersAreKnownByTheirNotes() {
        QFETCH(QByteArray, chunks);
        QFETCH(QString, format);
        const AudioBuffer stored = format == "FuMa"    ? fumaScene("WXYZ")
                                   : format == "ambiX" ? ambixScene(1)
                                                       : scene(capsuleGains);
        const Opened opened(writeWave("take.wav", stored.view(), chunks));
        CHECK_CONTAINS(opened.found(), format + " (tagged)");
        QCOMPARE(opened.warningCodes(), format == "A-format" ? "a-format" : "");
        CHECK_BELOW(errorOf(opened, ambixScene(1)), kSame);
    }

    void aFieldIsFoundAmongARecordersOtherChannels() {
        const Opened opened(writeWave("take.wav", stacked(pair_.view(), ambixScene(1).view()).view(),
                                      ixmlChunk("NAME", {"Boom", "Radio", "W", "Y", "Z", "X"})));
        QCOMPARE(opened.warningCodes(), "extra-channels");
        CHECK_BELOW(errorOf(opened, ambixScene(1)), kSame);
    }

    void extendedAmbixGoesThroughItsMatrix() {
        AudioBuffer matrix(4, 3);
        matrix.channel(0)[0] = std::numbers::sqrt2_v<float>;
        matrix.channel(3)[1] = matrix.channel(1)[2] = 1;
        const AudioBuffer expected = without(ambixScene(1), {2});
        for (const bool littleEndianMatrix : {false, true}) {
            const Opened opened(
                writeExtendedCaf("extended.caf", fumaScene("WXY").view(), matrix.view(), littleEndianMatrix));
            QCOMPARE(opened.found(), "1st-order ambiX (tagged)");
            CHECK_BELOW(errorOf(opened, expected), kSame);
        }
        CHECK_BELOW(
            errorOf(Opened(writeExtendedCaf("extras.caf", withPair(fumaScene("WXY")).view(), matrix.view())),
                    withPair(expected)),
            kSame);
    }

    void sa3dIsReadWithItsPairAndItsMaps() {
        const AudioBuffer field = withPair(ambixScene(1));
        const auto tagged = [&](const std::vector<int>& stored, const QList<int>& map, const char* codec) {
            return Opened(addToSampleEntry(
                writeSound("tagged.mov", picked(field.view(), stored).view(), QString("-c:a ") + codec), 0,
                sa3dBox(1, map, map.size() == 6)));
        };
        const Opened plain = tagged({0, 1, 2, 3, 4, 5}, {0, 1, 2, 3, 4, 5}, "pcm_s24le");
        QCOMPARE(plain.found(), "1st-order ambiX + head-locked (tagged)");
        CHECK_BELOW(errorOf(plain, field), kSame);
        CHECK_BELOW(errorOf(tagged({4, 5, 0, 1, 2, 3}, {4, 5, 0, 1, 2, 3}, "pcm_f32be"), field), kSame);
        const Opened wxyz = tagged({0, 3, 1, 2}, {0, 2, 3, 1}, "pcm_s32le");
        QCOMPARE(wxyz.warningCodes(), "");
        CHECK_BELOW(errorOf(wxyz, ambixScene(1)), kSame);
        QCOMPARE(tagged({0, 1, 2, 3}, {1, 0, 2, 3}, "pcm_s16le").warningCodes(), "unusual-channel-map");
        QCOMPARE(tagged({0, 1, 2, 3}, {0, 0, 9, 3}, "pcm_s16le").warningCodes(), "unusual-channel-map");
        QCOMPARE(tagged({0, 1, 2, 3}, {0, 1, 2, 3, 4, 5}, "pcm_s16le").warningCodes(), "unfit-tag");
    }

    void speakerLabelsChangeNothing() {
        const AudioBuffer tones = toneBuffer(4, 6000);
        for (const char* label :
             {"-af channelmap=channel_layout=quad", "-af channelmap=channel_layout=4.0", ""}) {
            for (const char* name : {"label.wav", "label.mov", "label.caf"}) {
                const Opened opened(writeSound(name, tones.view(), label + QString(" -c:a pcm_f32le")));
                QCOMPARE(opened.warningCodes(), "");
                CHECK_BELOW(errorOf(opened, tones), -500);
            }
        }
    }

    void tonesKeepTheirChannelsThroughEachCodec_data() {
        QTest::addColumn<int>("channels");
        QTest::addColumn<QString>("options");
        const QString aac = " -c:a aac -aac_coder fast -b:a 1500k";
        QTest::newRow("4.mp4") << 4 << "-af channelmap=channel_layout=4.0" + aac;
        QTest::newRow("quad.mp4") << 4 << "-af channelmap=channel_layout=quad" + aac;
        QTest::newRow("6.mp4") << 6 << "-af channelmap=channel_layout=6.0" + aac;
        QTest::newRow("16.mp4") << 16 << "-af channelmap=channel_layout=hexadecagonal" + aac;
        for (const int channels : {4, 6, 9, 16}) {
            if (channels != 6) { // which Vorbis codes as 5.1, whatever it is told
                QTest::addRow("%d.ogg", channels) << channels << "-c:a libvorbis -q:a 10";
            }
            for (const char* container : {"opus", "webm", "mp4"}) {
                QTest::addRow("%d-255.%s", channels, container)
                    << channels << "-c:a libopus -mapping_family 255";
            }
        }
    }
    void tonesKeepTheirChannelsThroughEachCodec() {
        QFETCH(int, channels);
        QFETCH(QString, options);
        const Opened opened(writeSound(QTest::currentDataTag(), toneBuffer(channels, kRate).view(), options));
        CHECK_ABOVE(toneSeparation(opened.sound().view(), tonesOfChannels(channels)), 30);
    }

    void ambisonicOpusIsTaggedAndInPlace() {
        for (const int family : {2, 3}) {
            for (const int channels : {4, 6, 9, 11, 16, 18}) {
                const AudioBuffer tones = toneBuffer(channels, kRate);
                for (const char* name :
                     {"family.opus", "family.webm", family == 2 ? "family.mp4" : "family.mka"}) {
                    const Opened opened(writeAmbisonicOpus(name, tones.view(), family));
                    CHECK_CONTAINS(opened.found(), "(tagged)");
                    const AudioBuffer sound = opened.sound();
                    QCOMPARE(sound.channels(), channels);
                    QCOMPARE_GT(sound.frames(), 47000);
                    // Against the waveform, so that level and time count too.
                    CHECK_BELOW(
                        errorDecibels(sound.view().slice(9600, 24000), tones.view().slice(9600, 24000)), -20);
                }
            }
        }
    }

    void surroundPlaysFromSpeakersInTheRoom() {
        for (const std::vector<double>& azimuths :
             {std::vector<double>{30, -30, 0, NAN, 110, -110}, {30, -30, 0, NAN, 150, -150, 110, -110}}) {
            const AudioBuffer feeds = noiseBuffer(static_cast<int>(azimuths.size()), 3000);
            AudioBuffer expected(16, 3000);
            for (int feed = 0; feed < feeds.channels(); ++feed) {
                const Gains gains = feed == 3 ? Gains{1} : ambixGains({Degrees(azimuths[feed]), 0_deg}, 3);
                for (int acn = 0; acn < std::ssize(gains); ++acn) {
                    addScaled(feeds.channel(feed), static_cast<float>(gains[acn]), expected.channel(acn));
                }
            }
            CHECK_BELOW(errorOf(Opened(writeWave("surround.wav", feeds.view()), "speakers"), expected),
                        kSame);
        }
    }

    void monoAndStereoAreHeadLockedWithANote() {
        const AudioBuffer noField(1, 6000);
        for (const std::vector<int>& ears : {std::vector{0, 0}, {0, 1}}) {
            const Opened opened(writeWave("plain.wav", pair_.view().channelRange(0, ears[1] + 1)));
            CHECK_CONTAINS(opened.message("not-spatial"), "will not turn");
            CHECK_BELOW(errorOf(opened, stacked(noField.view(), picked(pair_.view(), ears).view())), -500);
        }
    }

    void aFormatThatCannotFitNamesThoseThatDo() {
        const QString refusal = refusalOf({.media = toPath(writeWave("nine.wav", ambixScene(2).view())),
                                           .sound = {ChannelInterpretation{SoundFormat::Tbe}}});
        CHECK_CONTAINS(refusal, "\"nine.wav\" has 9 channels");
        CHECK_CONTAINS(refusal, "ambix");
    }
};

QTEST_GUILESS_MAIN(FormatsTest)
#include "formats_test.moc"
