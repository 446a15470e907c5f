#include "engine/decode/speaker_decoder.h"
#include "engine/device/routing.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/format_oracles.h"

#include <QDir>

#include <complex>

using namespace periphon;
using namespace periphon::test;

namespace {

AudioBuffer play(const SpeakerRig& rig, const AudioBuffer& field, const RoomTuning& tuning,
                 ConstAudioView pair = {}, bool testNoise = false) {
    SpeakerDecoder decoder(rig, designFeeds(rig, orderOfChannel(field.channels() - 1), kRate), tuning,
                           {kRate, 128, testNoise});
    AudioBuffer out(decoder.outputs(), field.frames());
    for (int done = 0; done < field.frames(); done += 128) {
        const int count = std::min(128, field.frames() - done);
        decoder.process(field.view().slice(done, count), pair.channels() > 0 ? pair.slice(done, count) : pair,
                        out.view().slice(done, count));
    }
    return out;
}

AudioBuffer play(const SpeakerRig& rig, const AudioBuffer& field) {
    return play(rig, field, RoomTuning::of(rig));
}

/// Of each output, for a steady tone from one direction.
std::vector<double> gainsFor(const SpeakerRig& rig, const Direction& direction, double hertz, int order = 3) {
    const AudioBuffer out = play(rig, encode(sine(hertz, kRate / 2, 1), direction, order));
    std::vector<double> gains(out.channels());
    for (int output = 0; output < out.channels(); ++output) {
        gains[output] = amplitudeAt(out.channel(output).subspan(kRate / 4), hertz);
    }
    return gains;
}

struct Localised {
    double decibels;
    Vector3 energyVector;
};

/// Gerzon's measures, from the gains of the main speakers.
std::vector<Localised> localise(SpeakerRig rig, const std::vector<Direction>& sources, int order = 3) {
    rig.speakers = rig.mains();
    AudioBuffer field(channelsOfOrder(order), static_cast<int>(sources.size()));
    for (int frame = 0; frame < field.frames(); ++frame) {
        copy(encode(Samples{1}, sources[frame], order).view(), field.view().from(frame));
    }
    const AudioBuffer gains = play(rig, field, {std::vector<SpeakerTuning>(rig.speakers.size())});
    std::vector<Localised> all;
    for (int frame = 0; frame < field.frames(); ++frame) {
        double power = 0;
        Vector3 sum;
        for (int output = 0; output < gains.channels(); ++output) {
            const double own = std::pow(gains.channel(output)[frame], 2);
            const Vector3 unit = rig.speakers[output].direction.value().unitVector();
            sum = {sum.x + own * unit.x, sum.y + own * unit.y, sum.z + own * unit.z};
            power += own;
        }
        all.push_back({10 * std::log10(power), {sum.x / power, sum.y / power, sum.z / power}});
    }
    return all;
}

std::vector<Direction> ringAt(double elevation) {
    std::vector<Direction> directions(360);
    std::ranges::generate(directions, [elevation, azimuth = 0]() mutable {
        return Direction{Degrees(azimuth++), Degrees(elevation)};
    });
    return directions;
}

SpeakerRig rigOf(const QString& name, const QByteArray& text) {
    return findRig(writeBytes(name, text).toStdString());
}

} // namespace

class SpeakersTest : public QObject {
    Q_OBJECT

private slots:
    void aSourceRoundTheHorizonIsEvenAndInPlace() {
        for (const auto& [name, spread, error, length] : {std::tuple{"quad", 0.6, 7.5, 0.75},
                                                          {"octagon", 0.2, 1, 0.9},
                                                          {"5.0", 1, 6, 0.74},
                                                          {"7.1", 1, 3, 0.85}}) {
            const std::vector<Direction> sources = ringAt(0);
            const std::vector<Localised> heard = localise(findRig(name), sources);
            double meanError = 0;
            double meanLength = 0;
            for (std::size_t index = 0; index < sources.size(); ++index) {
                meanError +=
                    angleBetween(Direction::of(heard[index].energyVector), sources[index]).value() / 360;
                meanLength += std::sqrt(heard[index].energyVector.dot(heard[index].energyVector)) / 360;
            }
            const auto [quietest, loudest] = std::ranges::minmax(heard, {}, &Localised::decibels);
            qInfo("%s: %.2f dB, %.2f degrees, %.3f", name, loudest.decibels - quietest.decibels, meanError,
                  meanLength);
            CHECK_BELOW(loudest.decibels - quietest.decibels, spread);
            CHECK_BELOW(meanError, error);
            CHECK_ABOVE(meanLength, length);
        }
    }

    void noDirectionIsLostOnAnyLayoutAtAnyOrder() {
        const SpeakerRig front = rigOf("front.txt", "60 0\n20 0\n-20 0\n-60 0\n0 40\n");
        const SpeakerRig dome = rigOf("dome.txt", "0 10\n90 10\n180 10\n-90 10\n0 90\n");
        for (const SpeakerRig& rig : {findRig("quad"), findRig("5.1"), findRig("7.1.4"), front, dome,
                                      rigOf("two.txt", "30 0\n-30 0\n")}) {
            for (const int order : {1, 3, 7}) {
                for (const double elevation : {-90, -40, 0, 35, 90}) {
                    for (const Localised& heard : localise(rig, ringAt(elevation), order)) {
                        CHECK_NEAR(heard.decibels, 0, 2.5);
                    }
                }
            }
        }
        QCOMPARE(designFeeds(front, 3, kRate).warnings.at(0).code, "one-sided-layout");
        QVERIFY(designFeeds(dome, 3, kRate).warnings.empty());
    }

    void aSourceAtASpeakerIsLoudestInIt() {
        for (const char* name : {"stereo", "quad", "5.0", "5.1", "7.1", "7.1.4", "octagon"}) {
            const SpeakerRig rig = findRig(name);
            for (int output = 0; output < std::ssize(rig.speakers); ++output) {
                if (const std::optional<Direction>& direction = rig.speakers[output].direction) {
                    const std::vector<double> gains = gainsFor(rig, *direction, 1000);
                    QCOMPARE(std::ranges::max_element(gains) - gains.begin(), output);
                }
            }
        }
    }

    void stereoFoldDownsFollowTheirFormulas() {
        for (const double azimuth : {0, 50, 90, 160, -120}) {
            const Direction source{Degrees(azimuth), 20_deg};
            const Vector3 v = source.unitVector();
            const std::vector<double> youtube = gainsFor(findRig("youtube-stereo"), source, 1000);
            CHECK_NEAR(youtube[0], (1 + v.y) / 2, 1e-4);
            CHECK_NEAR(youtube[1], (1 - v.y) / 2, 1e-4);
            const double sum = 0.9396926 + 0.2624413 * v.x;
            const std::complex<double> difference(0.9269485 * v.y, -0.3420201 + 0.7210515 * v.x);
            for (const double hertz : {100, 1000, 15000}) {
                const AudioBuffer out = play(findRig("uhj"), encode(sine(hertz, kRate / 2, 1), source, 1));
                AudioBuffer expected(2, out.frames());
                for (int side = 0; side < 2; ++side) {
                    const std::complex<double> gain = (sum + (side == 0 ? 1.0 : -1.0) * difference) / 2.0;
                    std::ranges::copy(sine(hertz, kRate / 4, std::abs(gain), std::arg(gain)),
                                      expected.channel(side).begin() + 1008);
                }
                CHECK_BELOW(errorDecibels(out.view().slice(4000, 6000), expected.view().slice(4000, 6000)),
                            -50);
            }
        }
    }

    void theBassGoesToTheSubwooferAndTheSumIsFlat() {
        const SpeakerRig rig = findRig("5.1");
        for (const double hertz : {20, 80, 1000}) {
            const AudioBuffer field = encode(sine(hertz, kRate), {70_deg, 0_deg}, 3);
            const auto levels = [&](double crossover) {
                RoomTuning tuning = RoomTuning::of(rig);
                tuning.crossoverHertz = crossover;
                const AudioBuffer out = play(rig, field, tuning);
                Samples all(kRate / 2);
                for (int output = 0; output < 6; ++output) {
                    addScaled(out.channel(output).last(all.size()), 1, all);
                }
                return std::pair(amplitudeAt(all, hertz),
                                 amplitudeAt(out.channel(3).last(all.size()), hertz));
            };
            QCOMPARE(levels(0).second, 0.0);
            CHECK_NEAR(levels(80).first / levels(0).first, 1, 0.005);
            CHECK_NEAR(levels(80).second / levels(0).first, 1 / (1 + std::pow(hertz / 80, 4)), 0.005);
        }
    }

    void headLockedStereoGoesToTheFrontPair() {
        const AudioBuffer pair = noiseBuffer(2, 1000);
        for (const auto& [name, left, right] : {std::tuple{"5.0", 0, 1}, {"octagon", 1, 7}, {"quad", 0, 1}}) {
            const AudioBuffer out =
                play(findRig(name), AudioBuffer(4, 1000), RoomTuning::of(findRig(name)), pair.view());
            CHECK_BELOW(errorDecibels(picked(out.view(), {left, right}).view(), pair.view()), -500);
            QCOMPARE(peak(out.channel(2)), 0.0);
        }
    }

    void distanceTrimMuteAndSoloActOnTheirSpeaker() {
        const SpeakerRig rig = findRig("quad");
        const AudioBuffer field = noiseBuffer(4, 2000);
        const AudioBuffer plain = play(rig, field);
        RoomTuning tuning{{{3.43}, {1.715}, {3.43, -6}, {3.43, 0, true}}, {}, true};
        AudioBuffer expected = without(plain, {1, 2, 3});
        addScaled(plain.channel(1).first(2000 - 240), 0.5, expected.channel(1).subspan(240));
        addScaled(plain.channel(2), 0.501187F, expected.channel(2));
        CHECK_BELOW(errorDecibels(play(rig, field, tuning).view(), expected.view()), -100);
        tuning.speakers[2].solo = true;
        CHECK_BELOW(errorDecibels(play(rig, field, tuning).view(), without(expected, {0, 1}).view()), -100);
    }

    void theTestNoiseGoesRoundClockwise() {
        const SpeakerRig rig = findRig("5.1");
        const AudioBuffer out = play(rig, noiseBuffer(4, 7 * kRate), RoomTuning::of(rig), {}, true);
        QStringList heard;
        for (int second = 0; second < 7; ++second) {
            for (int output = 0; output < 6; ++output) {
                if (rms(out.channel(output).subspan(second * kRate, kRate)) > 0.005) {
                    heard << rig.speakers[output].name.c_str();
                }
            }
        }
        QCOMPARE(heard.join(' '), "C R Rs Ls L LFE C");
    }

    void devicesGetTheirOwnOrder() {
        const auto routingOf = [](const char* name) { return Routing::of(findRig(name), {}); };
        QCOMPARE(routingOf("5.1"), (Routing{{0, 1, 2, 3, 4, 5}, {0, 1, 4, 5, 2, 3}}));
        QCOMPARE(routingOf("5.0"), (Routing{{0, 1, 2, 4, 5}, {0, 1, 4, 2, 3}}));
        QCOMPARE(routingOf("7.1").onAlsa, (std::vector{0, 1, 4, 5, 2, 3, 6, 7}));
        QCOMPARE(routingOf("octagon").onAlsa, (std::vector{0, 1, 2, 3, 4, 5, 6, 7}));
    }

    void anAmbDecPresetUsesBothBandsAndItsScale() {
        const SpeakerRig rig =
            rigOf("two.ambdec",
                  "/version 3\n/dec/chan_mask b\n/dec/freq_bands 2\n/dec/speakers 2\n/dec/coeff_scale "
                  "fuma\n/opt/xover_freq 400\n/opt/xover_ratio 6\n"
                  "/speakers/{\nadd_spkr A 2 30 0\nadd_spkr B 2 -30 0\n/}\n/lfmatrix/{\norder_gain 1 1 1 "
                  "1\nadd_row 1 0.2 0.1\nadd_row 1 0 0\n/}\n"
                  "/hfmatrix/{\norder_gain 2 0.5 1 1\nadd_row 0.1 0.4 0.6\nadd_row 0 0 1\n/}\n/end\n");
        const Direction source{60_deg, 0_deg};
        const Vector3 v = source.unitVector();
        CHECK_NEAR(gainsFor(rig, source, 40)[0],
                   (std::sqrt(0.5) + 0.2 * v.y + 0.1 * v.x) * std::pow(10, -3.0 / 20), 0.002);
        CHECK_NEAR(gainsFor(rig, source, 8000)[0],
                   (0.2 * std::sqrt(0.5) + 0.2 * v.y + 0.3 * v.x) * std::pow(10, 3.0 / 20), 0.002);
    }

    void everyPresetOfDebiansAmbDecLoadsAndPointsTheRightWay() {
        const QFileInfoList presets = QDir("/usr/share/ambdec/presets").entryInfoList(QDir::Files);
        if (presets.isEmpty()) {
            QSKIP("The package ambdec is not installed.");
        }
        for (const QFileInfo& preset : presets) {
            SpeakerRig rig = findRig(preset.filePath().toStdString());
            rig.matrix.low.reset();
            for (const Direction source : {Direction{20_deg, 0_deg}, {-40_deg, 0_deg}}) {
                const Direction heard = Direction::of(localise(rig, {source}).at(0).energyVector);
                QVERIFY2(std::abs((heard.azimuth - source.azimuth).value()) < 20,
                         qPrintable(preset.fileName()));
            }
        }
        qInfo("%lld presets", presets.size());
    }

    void anIemDecoderHasItsScaleWeightsAndRouting() {
        const SpeakerRig rig = rigOf(
            "iem.json",
            R"({"Decoder": {"ExpectedInputNormalization": "n3d", "Weights": "inPhase", "WeightsAlreadyApplied": false,
            "Matrix": [[0.5, 0.3, 0, 0], [0.5, 0, 0, 0.2]], "Routing": [4, 1], "SubwooferChannel": 2}})");
        QCOMPARE(rig.fileChannels(), 4);
        QCOMPARE(Routing::of(rig, {}).usual, (std::vector{3, 0, 1}));
        CHECK_NEAR(gainsFor(rig, {90_deg, 0_deg}, 5000)[0], 0.5 + 0.3 * std::sqrt(3) / 3, 0.001);
    }

    void realIemFilesPlaceSources() {
        SKIP_WITHOUT(realFile("speakers"))
        for (const auto& [name, speakers] : {std::pair{"iem-7.1.json", 7U}, {"iem-studio.json", 13U}}) {
            const SpeakerRig rig = findRig(realFile(QString("speakers/") + name).toStdString());
            QCOMPARE(rig.speakers.size(), speakers);
            for (const Direction source : {Direction{0_deg, 0_deg}, {90_deg, 0_deg}, {-130_deg, 0_deg}}) {
                CHECK_BELOW(
                    angleBetween(Direction::of(localise(rig, {source}).at(0).energyVector), source).value(),
                    20);
            }
        }
    }

    void aFilterMatrixIsPlainConvolutionWhateverTheFieldsOrder() {
        for (const int inputs : {4, 9, 16}) {
            AudioBuffer file(3, inputs * 144);
            for (int input = 0; input < inputs; ++input) {
                copy(noiseBuffer(3, 12, input).view(), file.view().from(144 * input + 20));
            }
            const AudioBuffer field = noiseBuffer(16, 1000, 77);
            const AudioBuffer out = play(findRig(writeSound("matrix.wav", file.view()).toStdString()), field);
            for (int output = 0; output < 3; ++output) {
                const Samples expected = convolveAndSum(field.view().channelRange(0, inputs),
                                                        {file.channel(output).data(), inputs, 144, 144});
                CHECK_BELOW(errorDecibels(out.view().channelRange(output, 1), {expected.data(), 1, 1000, 0}),
                            -110);
            }
        }
    }
};

QTEST_GUILESS_MAIN(SpeakersTest)
#include "speakers_test.moc"
