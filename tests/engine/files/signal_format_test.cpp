// The format of an untagged sound, as its signal tells it. PERIPHON_SCENES sets how many scenes of each kind
// are made, for the figures in docs/measurements.md.
#include "engine/room/room.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/made_scenes.h"
#include "tests/support/opening.h"

#include <random>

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

constexpr const char* kAacFiveOne = "-af channelmap=channel_layout=5.1 -c:a aac -aac_coder fast -b:a 256k";

/// The LFE and the right surround hold noise at this gain.
AudioBuffer asYoutubeServesIt(const AudioBuffer& field, float otherGain = 0) {
    AudioBuffer sound = without(picked(field.view(), {3, 1, 0, 0, 2, 0}), {3, 5});
    for (const int channel : {3, 5}) {
        addScaled(noise(sound.frames(), channel),
                  otherGain * static_cast<float>(rms(field.channel(0)) / rms(noise(999))),
                  sound.channel(channel));
    }
    return sound;
}

/// Dialogue in the centre, stereo music, effects between neighbouring speakers, and ambience; or an upmix of
/// stereo.
AudioBuffer madeFilmMix(unsigned seed) {
    std::mt19937 random(seed);
    const auto between = [&](double low, double high) {
        return low + (high - low) * static_cast<double>(random() % 1000) / 1000;
    };
    AudioBuffer mix(6, kRate);
    const auto add = [&](Gains gains, double decibels) {
        const AudioBuffer scene = madeScene(SceneKind::Dry, 1, random(), kRate);
        const double gain = std::pow(10, (decibels - 26) / 20) / (rms(scene.channel(0)) + 1e-9);
        std::ranges::for_each(gains, [gain](double& each) { each *= gain; });
        mix = summed(mix, inEachChannel({scene.channel(0).begin(), scene.channel(0).end()}, gains));
    };
    const double surround = seed % 5 == 0 ? 0 : 1;
    if (seed % 6 == 1) {
        for (int source = 0; source < 3; ++source) {
            const double pan = source == 0 ? 0.785 : between(0, 1.57);
            const double side = 0.707 * (std::cos(pan) - std::sin(pan));
            add({std::cos(pan), std::sin(pan), 0.707 * (std::cos(pan) + std::sin(pan)), 0, side, -side},
                between(-10, 0));
        }
        return mix;
    }
    const double spill = seed % 3 == 0 ? between(0.2, 0.8) : 0;
    add({spill, spill, 1, 0, 0, 0}, between(-6, 6));
    const double music = between(-30, 0);
    add({1, 0.3, 0, 0, 0.3 * surround, 0}, music);
    add({0.3, 1, 0, 0, 0, 0.3 * surround}, music);
    const double ambience = between(-30, -6);
    for (const int channel : {0, 1, 4, 5}) {
        Gains gains(6);
        gains[channel] = channel < 4 ? 1 : surround;
        add(gains, ambience);
    }
    constexpr std::array kRing{0, 2, 1, 5, 4, 0};
    Gains effect(6);
    const std::size_t first = random() % (surround > 0 ? 5 : 2);
    const double pan = between(0, 1.57);
    effect[kRing.at(first)] = std::cos(pan);
    effect[kRing.at(first + 1)] = std::sin(pan);
    add(effect, between(-15, 0));
    return mix;
}

/// "taken", "offered" or "left".
QString youtubeOutcomeOf(const QString& file) {
    const Opened opened(file);
    return opened.info.sound.value().tracks.main.front().isInYoutubeOrder ? "taken"
           : opened.info.offers.contains("sounds-like-youtube")           ? "offered"
                                                                          : "left";
}

/// Four passes of one pole, scaled to a level in dB. With `isHigh`, what lies above the frequency instead.
Samples filteredNoise(unsigned seed, double hertz, bool isHigh, double level) {
    Samples samples = noise(kRate / 2, seed);
    const auto share = static_cast<float>(1 - std::exp(-2 * std::numbers::pi * hertz / kRate));
    for (int pass = 0; pass < 4; ++pass) {
        float low = 0;
        for (float& sample : samples) {
            low += share * (sample - low);
            sample = isHigh ? sample - low : low;
        }
    }
    const auto gain = static_cast<float>(std::pow(10, level / 20) / rms(samples));
    std::ranges::for_each(samples, [gain](float& sample) { sample *= gain; });
    return samples;
}

/// Loud rumble that is the same in all capsules but for their gains, under quiet treble from a few
/// directions.
AudioBuffer madeCapsules(int channels, unsigned seed) {
    std::mt19937 random(seed);
    const auto between = [&](double low, double high) {
        return low + (high - low) * static_cast<double>(random() % 1000) / 1000;
    };
    AudioBuffer sound =
        inEachChannel(filteredNoise(random(), between(100, 900), false, -20), Gains(channels, 1));
    for (unsigned source = 0; source <= seed % 3; ++source) {
        const Direction from{Degrees(between(-180, 180)), Degrees(between(-40, 40))};
        Gains gains = channels == 4 ? capsuleGains(from) : Gains();
        for (int capsule = 0; channels > 4 && capsule < channels; ++capsule) {
            const Direction place{Degrees(137.5 * capsule),
                                  Degrees::fromRadians(std::asin((2.0 * capsule + 1) / channels - 1))};
            gains.push_back(0.7 + 0.3 * place.unitVector().dot(from.unitVector()));
        }
        sound =
            summed(sound, inEachChannel(filteredNoise(random(), between(700, 3000), true, between(-50, -25)),
                                        gains));
    }
    const double spread = 0.5 * (seed % 4);
    for (int channel = 0; channel < channels; ++channel) {
        const auto gain = static_cast<float>(std::pow(10, between(-spread, spread) / 20));
        std::ranges::for_each(sound.channel(channel), [gain](float& sample) { sample *= gain; });
        addScaled(noise(sound.frames(), random()), 0.001F, sound.channel(channel));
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

    void youtubesOrderIsTakenWithOrWithoutABox() {
        const AudioBuffer field = encode(sine(700, kRate / 2), {-120_deg, 30_deg}, 1);
        const AudioBuffer served =
            asYoutubeServesIt(summed(field, encode(noise(kRate / 2), {60_deg, 20_deg}, 1)));
        for (const QByteArray& box :
             {QByteArray(), sa3dBox(1, {0, 1, 2, 3}), sa3dBox(1, {0, 1, 2, 3, 4, 5}, true),
              sa3dBox(1, {2, 1, 4, 0, 3, 5}, true)}) {
            const QString file =
                addToSampleEntry(writeSound("served.mp4", served.view(), kAacFiveOne), 0, box);
            const Opened opened(file);
            QCOMPARE(opened.found(), "1st-order ambiX (guessed)");
            QCOMPARE(opened.warningCodes(), "sounds-like-youtube");
            const AudioBuffer decoded = picked(readSound(file, 6).view(), {2, 1, 4, 0});
            CHECK_BELOW(errorDecibels(opened.sound().view().first(9000), decoded.view().first(9000)), kSame);
            const Opened back(
                {.media = toPath(file), .sound = opened.info.offers.at("sounds-like-youtube").choice});
            QCOMPARE(back.info.sound.value().tracks.mainChannels(), 6);
        }
        QCOMPARE(youtubeOutcomeOf(asWave(served.view())), "taken");
    }

    void youtubesOrderCanBeChosenForAnySixChannels() {
        const AudioBuffer six = noiseBuffer(6, 9000);
        MediaRequest request{.media = toPath(asWave(six.view())),
                             .sound = {.channelOrder = channelOrderFromKey("youtube")}};
        QCOMPARE(Opened(request).found() + Opened(request).warningCodes(), "1st-order ambiX (chosen)");
        CHECK_BELOW(errorDecibels(Opened(request).sound().view(), picked(six.view(), {2, 1, 4, 0}).view()),
                    kSame);
        request.sound.interpretation = ChannelInterpretation{SoundFormat::Speakers};
        QCOMPARE(Opened(request).found() + Opened(request).warningCodes(),
                 "1st-order ambiX (chosen)format-gave-way");
        asWave(ambixScene(1).view());
        CHECK_CONTAINS(refusalOf(request), "needs one track of 6 channels");
    }

    void youtubesFieldsAreToldFromFilmMixes() {
        std::map<QString, Tally> tallies;
        for (int index = 0; index < scenesOfAKind(); ++index) {
            const AudioBuffer field =
                madeScene(static_cast<SceneKind>(index % 11), 1, 2'000'000 + index, kRate);
            for (const auto& [name, sound] :
                 {std::pair{"field", asYoutubeServesIt(field)},
                  {index % 11 < 6 ? "field beside noise" : "treated field beside noise",
                   asYoutubeServesIt(field, std::pow(10.0F, -0.5F * (1 + index % 3)))},
                  {"film mix", madeFilmMix(3'000'000 + index)}}) {
                tallies[name].add(youtubeOutcomeOf(writeSound("six.mp4", sound.view(), kAacFiveOne, 44'100)));
            }
        }
        for (auto& [name, tally] : tallies) {
            qInfo("%s: %d taken, %d offered, %d left", qPrintable(name), tally.counts["taken"],
                  tally.counts["offered"], tally.counts["left"]);
        }
        CHECK_ABOVE(tallies["field"].share("taken"), 0.9);
        CHECK_BELOW(tallies["field"].share("left"), 0.02);
        CHECK_BELOW(tallies["field beside noise"].share("left"), 0.1);
        CHECK_BELOW(tallies["film mix"].share("taken"), 0.005);
        CHECK_BELOW(tallies["film mix"].share("offered"), 0.1);
    }

    void capsulesThatAreAlikeInTheBassAreReadOrOfferedAsAFormat() {
        Tally tally;
        for (int index = 0; index < 2 * scenesOfAKind(); ++index) {
            const Opened opened(asWave(madeCapsules(4, index).view()));
            tally.add(opened.found() == "A-format (guessed)"                ? "right"
                      : opened.info.offers.contains("sounds-like-a-format") ? "offered"
                                                                            : "missed");
        }
        qInfo("%d right, %d offered, %d missed", tally.counts["right"], tally.counts["offered"],
              tally.counts["missed"]);
        CHECK_BELOW(tally.share("missed"), 0.02);
    }

    void rawArraysAreNamed() {
        CHECK_CONTAINS(refusalOf({toPath(asWave(madeCapsules(19, 1).view()))}), "Zylia");
        CHECK_CONTAINS(refusalOf({toPath(asWave(madeCapsules(32, 1).view()))}), "Eigenmike");
        for (const int channels : {8, 16, 64}) {
            for (unsigned seed = 0; seed < 4; ++seed) {
                const Opened opened(asWave(madeCapsules(channels, seed).view()));
                CHECK_CONTAINS(opened.message("raw-capsules"), channels == 64 ? "Eigenmike" : "array");
                QVERIFY(!opened.info.sound.value().unsettledFormat.empty());
            }
        }
        for (const Direction source : {Direction{45_deg, 35_deg}, {20_deg, 10_deg}}) {
            for (const Gains& gains :
                 {ambixGains(source, 7), n3dGains(source, 7), n3dGains(source, 2), tbeGains(source)}) {
                QVERIFY(
                    !Opened(asWave(inEachChannel(noise(9000), gains).view())).warningCodes().contains("raw"));
            }
        }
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
