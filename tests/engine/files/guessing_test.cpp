// What is made of files that do not say what they are, and of real ones.
#include "engine/formats/info/describe.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/opening.h"

#include <numeric>

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr const char* kAacAs51 = "-af channelmap=channel_layout=5.1 -c:a aac -aac_coder fast -b:a 768k";

AudioBuffer lowPassed(AudioBuffer sound, int channel) {
    for (int pass = 0; pass < 4; ++pass) {
        float state = 0;
        for (float& sample : sound.channel(channel)) {
            sample = 2 * (state += 0.015F * (sample - state));
        }
    }
    return sound;
}

QString offered(const Opened& opened, const std::string& code) {
    return opened.info.offers.contains(code)
               ? interpretationKey(opened.info.offers.at(code).choice.interpretation.value()).c_str()
               : "";
}

/// By the mean of W times each axis.
Direction directionIn(ConstAudioView field) {
    const auto along = [&](int acn) {
        return std::inner_product(field.channel(0).begin(), field.channel(0).end(),
                                  field.channel(acn).begin(), 0.0);
    };
    return Direction::of({along(3), along(1), along(2)});
}

} // namespace

class GuessingTest : public QObject {
    Q_OBJECT

    AudioBuffer six_ = stacked(ambixScene(1, kRate).view(), noiseBuffer(2, kRate).view());

    static QString real(const char* name) { return realFile(QString("media/") + name); }

private slots:
    void otherLevelsAreFollowedAndAmbixIsOffered() {
        const AudioBuffer fuma = fumaScene("WXYZ", 10 * kRate);
        const Opened first(writeWave("a.wav", fuma.view()));
        QCOMPARE(first.found(), "1st-order FuMa (guessed)");
        QCOMPARE(offered(first, "sounds-like-fuma"), "ambix");
        QCOMPARE(Opened(scratch("a.wav"), "fuma").warningCodes(), "");
        const Opened paired(writeWave("b.wav", stacked(fuma.view(), noiseBuffer(2, kRate).view()).view()));
        QCOMPARE(paired.found(), "1st-order FuMa + head-locked (guessed)");
        QCOMPARE(offered(paired, "sounds-like-fuma"), "ambix+2");
        const AudioBuffer n3d = scene([](const Direction& direction) { return n3dGains(direction, 3); });
        QCOMPARE(Opened(writeWave("c.wav", n3d.view())).found(), "3rd-order N3D (guessed)");
        AudioBuffer room(4, 9000);
        for (int source = 0; source < 24; ++source) {
            const Gains gains = capsuleGains(
                {Degrees(137.5 * source), Degrees::fromRadians(std::asin((source - 11.5) / 12))});
            for (int capsule = 0; capsule < 4; ++capsule) {
                addScaled(noise(9000, source), static_cast<float>(gains[capsule] / 8), room.channel(capsule));
            }
        }
        QCOMPARE(Opened(writeWave("d.wav", room.view())).found(), "A-format (guessed)");
    }

    void aChoiceThatTheSignalContradictsIsQuestioned() {
        QCOMPARE(offered(Opened(writeWave("new.wav", ambixScene(1).view()), "fuma"), "sounds-like-ambix"),
                 "ambix");
    }

    void cleanAmbixBringsNoWarning() {
        for (const Direction direction : {Direction{}, {90_deg, 0_deg}, {0_deg, 90_deg}, {45_deg, 35_deg}}) {
            for (const int order : {1, 3}) {
                const AudioBuffer field = encode(noise(9000), direction, order);
                QCOMPARE(Opened(writeWave("one.wav", field.view())).warningCodes(), "");
                const Opened paired(
                    writeWave("pair.wav", stacked(field.view(), noiseBuffer(2, 9000, 5).view()).view()));
                CHECK_CONTAINS(paired.found(), "ambiX + head-locked");
                QCOMPARE(paired.warningCodes(), "");
            }
        }
        QCOMPARE(Opened(writeWave("silence.wav", AudioBuffer(4, 9000).view())).warningCodes(), "");
    }

    void aDeadOrLowPassedChannelIsNamed() {
        CHECK_CONTAINS(Opened(writeWave("a.wav", without(ambixScene(1), {2}).view())).message("dead-channel"),
                       "Channel 3 is");
        CHECK_CONTAINS(
            Opened(writeWave("b.wav", without(ambixScene(3), {12, 13}).view())).message("dead-channel"),
            "13 and 14");
        CHECK_CONTAINS(
            Opened(writeWave("c.wav", without(encode(noise(9000), {30_deg, 20_deg}, 1), {2}).view()))
                .message("dead-channel"),
            "Channel 3 is");
        const Opened dull(writeWave("d.wav", lowPassed(six_, 3).view()));
        CHECK_CONTAINS(dull.message("low-passed-channel"), "Channel 4");
        QCOMPARE(offered(dull, "low-passed-channel"), "speakers");
    }

    void aFieldCodedAsSurroundPlaysAndSaysWhatWasDestroyed() {
        for (const AudioBuffer& sound : {six_, toneBuffer(6, kRate)}) {
            QCOMPARE(Opened(writeSound("spoilt.ogg", sound.view(), "")).warningCodes(),
                     "lfe-slot uncertain-order");
            const QString file = writeSound("spoilt.mp4", sound.view(), kAacAs51);
            QCOMPARE(Opened(file).found(), "1st-order ambiX + head-locked (guessed)");
            CHECK_CONTAINS(Opened(file).message("lfe-slot"), "front/back was destroyed");
            QCOMPARE(Opened(addToSampleEntry(file, 0, sa3dBox(1, {0, 1, 2, 3, 4, 5}, true))).warningCodes(),
                     "lfe-slot");
        }
    }

    void trueSurroundIsToldByItsSignal() {
        const AudioBuffer feeds = lowPassed(noiseBuffer(8, kRate), 3);
        const ConstAudioView six = feeds.view().channelRange(0, 6);
        QCOMPARE(Opened(writeWave("7.1.wav", feeds.view())).found(), "7.1 surround (guessed)");
        for (const QString& file : {writeWave("5.1.wav", six), writeSound("5.1.mp4", six, kAacAs51),
                                    writeWave("no-lfe.wav", without(noiseBuffer(6, kRate), {3}).view())}) {
            QCOMPARE(Opened(file).found(), "5.1 surround (guessed)");
            QCOMPARE(offered(Opened(file), "sounds-like-surround"), "ambix+2");
        }
        QCOMPARE(Opened(writeSound("cinema.ac3", six_.view(), "-af channelmap=channel_layout=5.1")).found(),
                 "5.1 surround (guessed)");
    }

    void aCodingThatMayMisplaceChannelsSaysSo() {
        const AudioBuffer field = ambixScene(1, kRate);
        const Opened cinema(writeSound("lcrs.ac3", field.view(), "-af channelmap=channel_layout=4.0"));
        QCOMPARE(cinema.found(), "4.0 surround (guessed)");
        QCOMPARE(Opened(writeSound("alac.caf", field.view(), "-af channelmap=channel_layout=4.0 -c:a alac"))
                     .warningCodes(),
                 "uncertain-order");
    }

    void anUntaggedPictureIsGuessedFromItsShape() {
        for (const auto& [size, expected] : {std::pair{"128x64", "360°"},
                                             {"64x64", "360°, top-bottom"},
                                             {"256x64", "360°, side by side"},
                                             {"96x64", "equi-angular cubemap"},
                                             {"128x72", "flat screen"},
                                             {"72x128", "flat screen"}}) {
            ffmpeg({"-f", "lavfi", "-i", QString("color=d=0.1:s=") + size, scratch("shape.mp4")});
            const PictureInfo picture = Opened(scratch("shape.mp4")).info.picture.value();
            QCOMPARE(describe(picture.layout), expected);
            QVERIFY(picture.basis.isGuess());
        }
    }

    void aFilmWithTooFewChannelsPlaysAndSaysWhy() {
        for (const int channels : {0, 1, 2}) {
            ffmpeg(QString("-f lavfi -i color=d=0.2:s=128x64 -f lavfi -i sine=d=0.2 %1 few.mp4")
                       .arg(channels == 0 ? "-an" : "-ac " + QString::number(channels))
                       .split(' '));
            const Opened opened(scratch("few.mp4"));
            QVERIFY(opened.info.picture);
            QCOMPARE(opened.warningCodes(), channels == 0 ? "no-sound" : "not-spatial");
        }
    }

    void realFilesAreWhatTheirReadmeSays_data() {
        QTest::addColumn<QString>("sound");
        QTest::addColumn<QString>("picture");
        QTest::addColumn<QString>("warnings");
        QTest::newRow("room-speech-youtube.mp4") << "1st-order ambiX (tagged)"
                                                 << "360°"
                                                 << "";
        QTest::newRow("room-untagged.mp4") << "no sound"
                                           << "360°?"
                                           << "no-sound";
        QTest::newRow("room-top-bottom.mp4") << "no sound"
                                             << "360°, top-bottom"
                                             << "no-sound";
        QTest::newRow("room-vr180.mp4") << "no sound"
                                        << "VR180, side by side"
                                        << "no-sound";
        QTest::newRow("panorama.jpg") << "no sound"
                                      << "360°?"
                                      << "no-sound";
        QTest::newRow("speech-fuma.mp4") << "1st-order FuMa (guessed)"
                                         << ""
                                         << "sounds-like-fuma";
        QTest::newRow("choir-fuma.ogg") << "1st-order FuMa (guessed)"
                                        << ""
                                        << "sounds-like-fuma";
        QTest::newRow("tones-4+2-youtube.mov") << "1st-order ambiX + head-locked (tagged)"
                                               << "360°"
                                               << "";
        QTest::newRow("sand-box.mp4") << "1st-order ambiX (guessed)"
                                      << ""
                                      << "unfit-tag";
        QTest::newRow("sa3d-channel-map.mp4") << "1st-order ambiX (tagged)"
                                              << ""
                                              << "";
        QTest::newRow("fb360-tbe-8+2.mkv") << "Facebook TBE + head-locked (tagged)"
                                           << "360°"
                                           << "";
        QTest::newRow("opus-16ch-family2.webm") << "3rd-order ambiX (tagged)"
                                                << ""
                                                << "";
        QTest::newRow("third-order.wav") << "3rd-order ambiX (guessed)"
                                         << ""
                                         << "";
        QTest::newRow("nuendo-first-order.wav") << "1st-order ambiX (tagged)"
                                                << ""
                                                << "";
    }
    void realFilesAreWhatTheirReadmeSays() {
        SKIP_WITHOUT(realFile("media"))
        const Opened opened(real(QTest::currentDataTag()));
        const std::optional<PictureInfo>& found = opened.info.picture;
        QTEST(opened.found(), "sound");
        QTEST(found ? QString::fromStdString(describe(found->layout) + (found->basis.isGuess() ? "?" : ""))
                    : QString(),
              "picture");
        QTEST(opened.warningCodes(), "warnings");
    }

    void realTonesAreInTheirChannels() {
        SKIP_WITHOUT(realFile("media"))
        std::vector<double> sixteen(16);
        std::ranges::generate(sixteen, [hertz = 140]() mutable { return hertz += 60; });
        const std::map<const char*, std::vector<double>> files{
            {"tones-4+2-youtube.mov", {500, 600, 700, 800, 900, 1000}},
            {"sand-box.mp4", {500, 600, 700, 800}},
            {"sa3d-channel-map.mp4", {500, 700, 800, 600}},
            {"fb360-tbe-8+2.mkv", {425, 550, 950, 725, 1550, 1900, 0, 2300, 1225, 2750, 3250}},
            {"opus-16ch-family2.webm", sixteen}};
        for (const auto& [name, hertz] : files) {
            const double separation = toneSeparation(Opened(real(name)).sound().view(), hertz);
            QVERIFY2(separation > 20, name);
        }
    }

    void realVoicesComeFromTheirDirections() {
        SKIP_WITHOUT(realFile("media"))
        const Opened upload(real("room-speech-youtube.mp4"));
        for (const AudioBuffer& field : {upload.sound(), Opened(real("speech-fuma.mp4")).sound()}) {
            for (const auto& [seconds, azimuth, elevation] :
                 {std::tuple{0.75, 45, 35}, {13.25, -45, 0}, {30, 90, 0}, {53.5, 135, -35}}) {
                const Direction heard =
                    directionIn(field.view().slice(static_cast<int>(seconds * kRate), kRate));
                CHECK_BELOW(angleBetween(heard, {Degrees(azimuth), Degrees(elevation)}).value(), 2);
            }
        }
        CHECK_BELOW(
            angleBetween(directionIn(Opened(real("third-order.wav")).sound().view().first(kRate / 2)), {})
                .value(),
            2);
    }
};

QTEST_GUILESS_MAIN(GuessingTest)
#include "guessing_test.moc"
