// The format of an untagged sound, as its signal tells it. PERIPHON_SCENES sets how many scenes of each kind
// are made, for the figures in docs/measurements.md.
#include "engine/room/room.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/made_scenes.h"
#include "tests/support/opening.h"

using namespace periphon;
using namespace periphon::test;

namespace {

const std::vector<std::string> kFormats{"ambix", "fuma", "n3d", "a-format"};

int scenesOfAKind() {
    return std::max(12, qEnvironmentVariableIntValue("PERIPHON_SCENES"));
}

/// "right", "wrong", "refused", or "left" as ambiX. `truth` is a key such as "fuma+2".
QString outcomeOf(const QString& file, const std::string& truth) {
    const SoundInfo sound = Opened(file).info.sound.value();
    return !sound.unsettledFormat.empty()                      ? "refused"
           : interpretationKey(sound.interpretation) == truth  ? "right"
           : sound.interpretation.format != SoundFormat::Ambix ? "wrong"
                                                               : "left";
}

struct Tally {
    QMap<QString, int> counts;
    int total = 0;

    void add(const QString& outcome) {
        ++counts[outcome];
        ++total;
    }
    double share(const QString& outcome) const { return static_cast<double>(counts[outcome]) / total; }
    void print(const std::string& title) const {
        qInfo("%s: %d right, %d wrong, %d left as ambiX, %d refused, of %d", title.c_str(), counts["right"],
              counts["wrong"], counts["left"], counts["refused"], total);
    }
};

/// A third are of second or third order, and a fifth have a head-locked pair.
void tallyScene(SceneKind kind, int index, const std::vector<std::string>& formats,
                std::map<std::string, Tally>& tallies, const std::function<QString(ConstAudioView)>& write) {
    const int order = std::max(1, index % 6 - 2);
    const AudioBuffer field =
        madeScene(kind, order, 1'000'000 + 10'000 * static_cast<int>(kind) + index, kRate);
    for (const std::string& format : formats) {
        const bool hasPair = index % 5 == 4 && format != "a-format";
        const double pressure = kind == SceneKind::Microphone ? 0.5 + 0.05 * (index % 4) : 0.5;
        const AudioBuffer sound = stacked(inFormat(field.view(), format, pressure).view(),
                                          noiseBuffer(hasPair ? 2 : 0, kRate).view());
        tallies[format].add(outcomeOf(write(sound.view()), format + (hasPair ? "+2" : "")));
    }
}

QString asWave(ConstAudioView sound) {
    return writeWave("scene.wav", sound);
}

AudioBuffer inEachChannel(const Samples& mono, const Gains& gains) {
    AudioBuffer sound(static_cast<int>(gains.size()), static_cast<int>(mono.size()));
    for (int channel = 0; channel < sound.channels(); ++channel) {
        addScaled(mono, static_cast<float>(gains[channel]), sound.channel(channel));
    }
    return sound;
}

} // namespace

class SignalFormatTest : public QObject {
    Q_OBJECT

private slots:
    void aClearSignalIsReadAsWhatItIsWithAmbixOffered() {
        for (const auto& [format, order, sound] :
             {std::tuple{"fuma", 1, fumaScene("WXYZ", kRate)},
              {"fuma", 3, fumaScene("WXYZRSTUVKLMNOPQ", kRate)},
              {"n3d", 1, scene([](const Direction& direction) { return n3dGains(direction, 1); }, kRate)},
              {"n3d", 2, scene([](const Direction& direction) { return n3dGains(direction, 2); }, kRate)},
              {"a-format", 1, scene(capsuleGains, kRate)}}) {
            const Opened opened(asWave(sound.view()));
            const SoundInfo info = opened.info.sound.value();
            CHECK_BELOW(errorDecibels(opened.sound().view(), ambixScene(order, kRate).view()), kSame);
            QVERIFY(info.basis.isGuess() && !info.isTagged && info.unsettledFormat.empty());
            QCOMPARE(info.interpretationByCount, ChannelInterpretation{SoundFormat::Ambix});
            const std::string code = std::string("sounds-like-") + format;
            CHECK_CONTAINS(opened.message(code), "so it is read as that");
            QCOMPARE(opened.info.offers.at(code).choice.interpretation,
                     ChannelInterpretation{SoundFormat::Ambix});
        }
    }

    void oneSteadySourceHasNoDeadChannelInAnyFormat() {
        const Direction left{90_deg};
        for (const auto& [format, gains] : {std::pair{"fuma", fumaGains(left, "WXYZ")},
                                            {"fuma", fumaGains(left, "WXYZRSTUVKLMNOPQ")},
                                            {"n3d", n3dGains(left, 2)}}) {
            const Opened opened(asWave(inEachChannel(noise(9000), gains).view()));
            QCOMPARE(interpretationKey(opened.info.sound.value().interpretation), format);
            QCOMPARE(opened.warningCodes(), QString("sounds-like-") + format);
        }
        const AudioBuffer third = inEachChannel(noise(9000), fumaGains({50_deg, 20_deg}, "WXYZRSTUVKLMNOPQ"));
        CHECK_CONTAINS(Opened(asWave(without(third, {14}).view())).message("dead-channel"), "Channel 15 is");
    }

    void mixedOrdersOfFumaAreToldFromAPairAndFromOtherFormats() {
        for (const char* letters : {"WXYUV", "WXYZUV", "WXYZUVPQ", "WXYZRSTUVPQ"}) {
            const Direction source{-110_deg, letters[3] == 'Z' ? 25_deg : 0_deg};
            QCOMPARE(outcomeOf(asWave(inEachChannel(noise(9000), fumaGains(source, letters)).view()), "fuma"),
                     "right");
        }
        for (const Direction source : {Direction{60_deg}, {-110_deg, 25_deg}}) {
            const Opened tbe(asWave(inEachChannel(noise(9000), tbeGains(source)).view()));
            QCOMPARE(tbe.found(), "Facebook TBE (guessed)");
            QVERIFY(!tbe.warningCodes().contains("sounds-like") && !tbe.warningCodes().contains("unclear"));
        }
    }

    void levelFumaWithAPairIsToldFromSurroundWithNoLfe() {
        const AudioBuffer field = inEachChannel(noise(9000), fumaGains({-110_deg}, "WXYZ"));
        QCOMPARE(outcomeOf(asWave(stacked(field.view(), noiseBuffer(2, 9000).view()).view()), "fuma+2"),
                 "right");
        QCOMPARE(outcomeOf(asWave(without(noiseBuffer(6, 9000), {3}).view()), "speakers"), "right");
    }

    void aChoiceOfTheUsualReadingHoldsButIsQuestioned() {
        const Opened opened(asWave(fumaScene("WXYZ", kRate).view()), "ambix");
        QCOMPARE(opened.found(), "1st-order ambiX (chosen)");
        QVERIFY(!opened.info.sound.value().interpretationByCount);
        QCOMPARE(opened.info.offers.at("sounds-like-fuma").choice.interpretation,
                 ChannelInterpretation{SoundFormat::Fuma});
    }

    void aTagWinsOverTheSignalAndIsKnownUnderAChoice() {
        const QString file =
            writeWave("tagged.wav", fumaScene("WXYZ", kRate).view(), bextChunk("", "Rec Mode=AmbiX"));
        QCOMPARE(Opened(file).found(), "1st-order ambiX (tagged)");
        QVERIFY(Opened(file).info.sound.value().isTagged);
        QVERIFY(Opened(file, "n3d").info.sound.value().isTagged);
        const QString masked = writeSound("masked.wav", noiseBuffer(4, 9000).view(),
                                          "-af channelmap=channel_layout=FL+FR+TFL+TFR");
        QVERIFY(!Opened(masked).info.sound.value().isTagged);
    }

    void aSignalThatFitsNoOneFormatIsUnsettledUntilAChoice() {
        for (const AudioBuffer& sound :
             {noiseBuffer(4, kRate), noiseBuffer(16, kRate), noiseBuffer(25, kRate),
              without(ambixScene(1, kRate), {0}), inEachChannel(noise(kRate), {1, 1, 1, 1})}) {
            const Opened opened(asWave(sound.view()));
            CHECK_CONTAINS(opened.found(), "ambiX (guessed)");
            CHECK_CONTAINS(opened.info.sound.value().unsettledFormat.c_str(), "does not fit ambiX");
            QVERIFY(opened.info.offers.contains("unclear-format"));
            const Opened chosen(scratch("scene.wav"), "ambix");
            QVERIFY(chosen.info.sound.value().unsettledFormat.empty());
            QCOMPARE(chosen.warningCodes(), "");
        }
    }

    void anOrdinaryBounceGoesThroughAsAmbix() {
        AudioBuffer dither(4, kRate);
        AudioBuffer inTurn(4, kRate);
        for (int channel = 0; channel < 4; ++channel) {
            addScaled(noise(kRate, channel), 10.0F / 32768, dither.channel(channel));
            addScaled(sine(1000, kRate / 4), 1, inTurn.channel(channel).subspan(channel * kRate / 4));
        }
        const Samples voice = noise(kRate);
        const std::map<QString, AudioBuffer> bounces{
            {"silence", AudioBuffer(4, kRate)},
            {"dither", dither},
            {"a tone to each channel", toneBuffer(16, kRate)},
            {"one tone in all", inEachChannel(sine(1000, kRate), {1, 1, 1, 1})},
            {"one tone in turn", inTurn},
            {"mono in W", inEachChannel(voice, {1, 0, 0, 0})},
            {"left and above", encode(voice, {90_deg, 30_deg}, 1)},
            {"left, and overhead",
             summed(encode(voice, {90_deg}, 1), encode(noise(kRate, 2), {0_deg, 90_deg}, 1))},
            {"on a capsule's axis", encode(voice, {45_deg, 35_deg}, 1)},
            {"level, with W 3 dB down", summed(inEachChannel(voice, {0.707, 0.5, 0, 0.866}),
                                               inEachChannel(noise(kRate, 2), {0.707, -0.866, 0, 0.5}))}};
        for (const auto& [name, sound] : bounces) {
            QCOMPARE(name + ": " + outcomeOf(asWave(sound.view()), "ambix"), name + ": right");
        }
        QCOMPARE(outcomeOf(writeSound("tone.opus", bounces.at("one tone in all").view(),
                                      "-c:a libopus -mapping_family 255"),
                           "ambix"),
                 "right");
        QCOMPARE(outcomeOf(asWave(stacked(AudioBuffer(4, kRate).view(), noiseBuffer(2, kRate).view()).view()),
                           "ambix+2"),
                 "right");
    }

    void madeScenesAreReadAsWhatTheyAre() {
        std::map<std::string, Tally> clean;
        std::map<std::string, Tally> recorded;
        using enum SceneKind;
        for (const SceneKind kind : {Dry, Noises, Room, Ambience, Horizontal, Microphone}) {
            for (int index = 0; index < scenesOfAKind(); ++index) {
                tallyScene(kind, index, kFormats, kind == Microphone ? recorded : clean, asWave);
            }
        }
        for (const std::string& format : kFormats) {
            clean[format].print(format);
            recorded[format].print(format + ", poor microphone");
            CHECK_ABOVE(clean[format].share("right"), 0.75);
            CHECK_BELOW(clean[format].share("wrong"), 0.02);
            CHECK_BELOW(clean[format].share("left"), 0.06);
        }
        CHECK_ABOVE(clean["ambix"].share("right"), 0.999);
        CHECK_ABOVE(recorded["ambix"].share("right"), 0.99);
    }

    void ambixThatAMixerHasTreatedStaysAmbix() {
        using enum SceneKind;
        for (const SceneKind kind : {Widened, BoostedW, VoiceInW, PlainReverb, WideStereo, LineUpFirst}) {
            std::map<std::string, Tally> tallies;
            for (int index = 0; index < 2 * scenesOfAKind(); ++index) {
                tallyScene(kind, index, {"ambix"}, tallies, asWave);
            }
            tallies["ambix"].print(std::string("ambix, ") + kSceneNames.at(static_cast<std::size_t>(kind)));
            // A mix that is widened by about 3 dB has the very level of FuMa.
            CHECK_ABOVE(tallies["ambix"].share("right"), kind == Widened ? 0.75 : 0.9);
        }
    }

    void aLossyCodingChangesLittle() {
        std::map<std::string, Tally> tallies;
        for (int index = 0; index < scenesOfAKind() / 4; ++index) {
            const auto [name, options] =
                std::array{std::pair{"scene.mp4",
                                     "-af channelmap=channel_layout=4.0 -c:a aac -aac_coder fast -b:a 256k"},
                           std::pair{"scene.opus", "-c:a libopus -mapping_family 255 -b:a 192k"},
                           std::pair{"scene.ogg", "-c:a libvorbis -q:a 3"}}
                    .at(index % 3);
            // Every thirtieth scene has four channels.
            tallyScene(static_cast<SceneKind>(index % 4), 30 * index, kFormats, tallies,
                       [name = name, options = options](ConstAudioView sound) {
                           return writeSound(name, sound, options);
                       });
        }
        for (const std::string& format : kFormats) {
            tallies[format].print(format + ", lossy");
            CHECK_BELOW(tallies[format].share("wrong"), 0.03);
        }
        CHECK_ABOVE(tallies["ambix"].share("right"), 0.999);
        CHECK_ABOVE(tallies["fuma"].share("right"), 0.8);
        CHECK_ABOVE(tallies["n3d"].share("right"), 0.8);
    }

    void realSoundsAreReadAsWhatTheyAreInEveryFormat() {
        SKIP_WITHOUT(realFile("media"))
        std::map<std::string, Tally> tallies;
        for (const auto& [name, truth] : {std::pair{"media/speech-fuma.mp4", "fuma"},
                                          {"media/choir-fuma.ogg", "fuma"},
                                          {"media/room-speech-youtube.mp4", "ambix"},
                                          {"media/third-order.wav", "ambix"},
                                          {"rooms/gewandhaus-n3d.wav", "n3d"},
                                          {"rooms/room-fuma.wav", "fuma"},
                                          {"rooms/room-third-order-n3d.wav", "n3d"}}) {
            QCOMPARE(name + (": " + outcomeOf(realFile(name), truth)), name + QString(": right"));
            const AudioBuffer field = Opened(realFile(name), truth).sound();
            for (const std::string& format : kFormats) {
                const QString outcome = outcomeOf(asWave(inFormat(field.view(), format).view()), format);
                tallies[format].add(outcome);
                QVERIFY2(outcome == "right" || (outcome == "refused" && format != "ambix"),
                         qPrintable(QString("%1 as %2: %3").arg(name, format.c_str(), outcome)));
            }
        }
        for (const std::string& format : kFormats) {
            tallies[format].print(format + ", real");
        }
        QCOMPARE(outcomeOf(realFile("cases/sound/flat-fuma.wav"), "fuma"), "right");
        QCOMPARE(outcomeOf(realFile("cases/sound/keep-flat.wav"), "ambix"), "right");
        QCOMPARE(outcomeOf(realFile("cases/sound/stored_01-08ch.ogg"), "n3d"), "refused");
        QCOMPARE(probeRoom({.file = toPath(realFile("rooms/room-fuma.wav"))}).interpretation,
                 ChannelInterpretation{SoundFormat::Fuma});
    }
};

QTEST_GUILESS_MAIN(SignalFormatTest)
#include "signal_format_test.moc"
