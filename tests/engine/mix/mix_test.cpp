#include "engine/deliver/mastering.h"
#include "engine/dsp/levels.h"
#include "engine/measure/level_survey.h"
#include "engine/mix/mixed_source.h"
#include "hrir/youtube_eq.h"
#include "hrir/youtube_head.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/format_oracles.h"
#include "tests/support/level_oracles.h"
#include "tests/support/oracles.h"
#include "tests/support/property.h"

#include <complex>
#include <numbers>

using namespace periphon;
using namespace periphon::test;

namespace {

std::unique_ptr<MixedSource> openMix(const AudioBuffer& sound, FieldShape shape, const MixSettings& settings,
                                     int rate = kRate) {
    const Mixer::Setup setup{shape, rate, youtubeEqFilters(shape.order, rate)};
    return std::make_unique<MixedSource>(std::make_unique<MemorySource>(sound, shape, rate),
                                         std::make_unique<Mixer>(setup, settings));
}

AudioBuffer mixed(const AudioBuffer& sound, FieldShape shape, const MixSettings& settings) {
    return readAll(*openMix(sound, shape, settings), sound.frames() + kRate);
}

MixSettings limitedAt(double threshold, double ceiling, double release = 300, bool isAutomatic = true) {
    return {.limiter = {true, threshold, ceiling, false, release, isAutomatic}};
}

/// Quiet noise with lone spikes, bursts, and a tone whose peaks all fall between samples.
AudioBuffer unruly(int channels, unsigned seed) {
    AudioBuffer sound = noiseBuffer(channels, 9000, seed);
    const int loud = static_cast<int>(seed % channels);
    for (int frame = 0; frame < sound.frames(); ++frame) {
        float& sample = sound.channel(loud)[frame];
        const bool inTone = frame >= 6000 && frame < 7000;
        sample = inTone ? static_cast<float>(3 * std::sin(std::numbers::pi * (frame / 2.0 + 0.25)))
                        : sample * (frame % 3000 < 200 ? 12.0F : 0.3F);
    }
    sound.channel(channels - 1)[0] = 5;
    sound.channel(0)[4000] = -9;
    sound.channel(0)[sound.frames() - 1] = 4;
    return sound;
}

double powerAt(std::span<const float> filter, double hertz, int rate) {
    std::complex<double> sum;
    for (std::size_t tap = 0; tap < filter.size(); ++tap) {
        sum += std::polar(1.0, -2 * std::numbers::pi * hertz * static_cast<double>(tap) / rate) *
               static_cast<double>(filter[tap]);
    }
    return std::norm(sum);
}

} // namespace

class MixTest : public QObject {
    Q_OBJECT

private slots:
    void withNothingSetTheMixIsTheRecordingFromAnyPlace() {
        const AudioBuffer sound = noiseBuffer(18, 5000);
        QCOMPARE(floatBytes(mixed(sound, {3, true}, {}).view()), floatBytes(sound.view()));
        const auto source = openMix(sound, {3, true}, {});
        readAll(*source, 700);
        source->seek(3001);
        QCOMPARE(floatBytes(readAll(*source).view()), floatBytes(sound.view().from(3001)));
    }

    void theTurnerCarriesASourceWhereTheAnglesSay() {
        const Samples mono = noise(600);
        const auto carries = [&](const Turn& turn, Direction from, Direction to) {
            return errorDecibels(mixed(encode(mono, from, 3), {3}, {turn}).view(),
                                 encode(mono, to, 3).view()) < -100;
        };
        QVERIFY(carries({{30_deg}}, {}, {30_deg}));
        QVERIFY(carries({{0_deg, 20_deg}}, {}, {0_deg, 20_deg}));
        QVERIFY(carries({{0_deg, 0_deg, 25_deg}}, {90_deg}, {90_deg, 25_deg}));
        QVERIFY(holds([&] {
            const double yaw = anyBetween(-180, 180);
            const double pitch = anyBetween(-90, 90);
            const double roll = anyBetween(-180, 180);
            const Direction to{Degrees(anyBetween(-180, 180)), Degrees(anyBetween(-89, 89))};
            const std::array mirrored{anyInteger(0, 1) == 1, anyInteger(0, 1) == 1, anyInteger(0, 1) == 1};
            Direction from = asHeard(to, yaw, pitch, roll);
            from.azimuth = mirrored[0] ? 180_deg - from.azimuth : from.azimuth;
            from.azimuth = mirrored[1] ? -from.azimuth : from.azimuth;
            from.elevation = mirrored[2] ? -from.elevation : from.elevation;
            RC_ASSERT(carries({{Degrees(yaw), Degrees(pitch), Degrees(roll)}, mirrored}, from, to));
        }));
    }

    void theTurnerAndTheEqLeaveHeadLockedSoundAlone() {
        const AudioBuffer sound = noiseBuffer(6, 2000);
        const AudioBuffer out =
            mixed(sound, {1, true}, {{{70_deg}, {false, true, false}}, YoutubeEq::To16Kilohertz});
        QCOMPARE(floatBytes(out.view().channelRange(4, 2)), floatBytes(sound.view().channelRange(4, 2)));
    }

    void nothingPassesTheCeiling() {
        double worst = -INFINITY;
        for (unsigned seed = 0; seed < 12; ++seed) {
            const double ceiling = -0.5 * seed;
            const MixSettings settings =
                limitedAt(ceiling - 2.0 * (seed % 4), ceiling, seed % 3 == 0 ? 20 : 1000, seed % 2 == 0);
            const AudioBuffer out = mixed(unruly(6, seed), {1, true}, settings);
            QCOMPARE(out.frames(), 9000);
            for (int channel = 0; channel < out.channels(); ++channel) {
                QCOMPARE_LE(peak(out.channel(channel)), std::pow(10, ceiling / 20));
            }
            const double over = slowTruePeakDecibels(out.view()) - ceiling;
            CHECK_NEAR(over, 0, 0.3);
            worst = std::max(worst, over);
        }
        qInfo("True peak against the ceiling, at worst: %+.2f dB", worst);
    }

    void limitingMovesNothing() {
        const AudioBuffer loud = unruly(1, 3);
        const Direction direction{37_deg, -21_deg};
        const AudioBuffer sound = stacked(encode(loud.channel(0), direction, 3).view(), unruly(2, 5).view());
        const AudioBuffer out = mixed(sound, {3, true}, limitedAt(-6, -1));
        CHECK_BELOW(
            errorDecibels(out.view().channelRange(0, 16), encode(out.channel(0), direction, 3).view()), -120);
        for (int frame = 0; frame < out.frames(); ++frame) {
            CHECK_NEAR(out.channel(17)[frame] * sound.channel(0)[frame],
                       out.channel(0)[frame] * sound.channel(17)[frame], 1e-5);
        }
    }

    void belowTheThresholdTheOutputIsTheInput() {
        AudioBuffer sound = toneBuffer(6, 2 * kRate);
        QCOMPARE(floatBytes(mixed(sound, {1, true}, limitedAt(-3, -3)).view()), floatBytes(sound.view()));
        sound.channel(2)[1000] = 3;
        QCOMPARE(floatBytes(mixed(sound, {1, true}, limitedAt(-3, -3, 20, false)).view().from(kRate)),
                 floatBytes(sound.view().from(kRate)));
    }

    void theReleaseTakesAsLongAsItSays() {
        const auto timeConstant = [](double release, bool isAutomatic, int loudFrames) {
            AudioBuffer sound(1, loudFrames + 2 * kRate);
            std::ranges::fill(sound.channel(0), 0.01F);
            std::ranges::copy(sine(1000, loudFrames, 10), sound.channel(0).begin());
            const AudioBuffer out = mixed(sound, {0}, limitedAt(0, 0, release, isAutomatic));
            const std::span<const float> after = out.channel(0).subspan(loudFrames);
            const auto reaches = [&](double lack) {
                return std::ranges::find_if(after, [&](float value) { return value > 0.01 * (1 - lack); });
            };
            return static_cast<double>(reaches(0.6 / std::numbers::e) - reaches(0.6)) * 1000 / kRate;
        };
        CHECK_NEAR(timeConstant(20, false, 480), 20, 1);
        CHECK_NEAR(timeConstant(1000, false, 480), 1000, 10);
        CHECK_BELOW(timeConstant(1000, true, 480), 100);
        CHECK_ABOVE(timeConstant(1000, true, 2 * kRate), 300);
    }

    void noChangeClicks() {
        const AudioBuffer sound = encode(sine(200, kRate, 0.5), {40_deg, 10_deg}, 1);
        const std::vector<MixSettings> changes{{{{120_deg}}},
                                               {{{}, {true, true, true}}},
                                               {.youtubeEq = YoutubeEq::To16Kilohertz},
                                               limitedAt(-20, -1),
                                               limitedAt(-20, -20)};
        for (const MixSettings& change : changes) {
            const auto source = openMix(sound, {1}, {});
            AudioBuffer out(4, kRate);
            source->read(out.view().first(15'000));
            source->change(change);
            source->read(out.view().slice(15'000, 15'000));
            source->change({});
            source->read(out.view().from(30'000));
            CHECK_ABOVE(errorDecibels(out.view(), sound.view()), -40);
            CHECK_BELOW(clickDecibels(out.channel(1).subspan(2000, 44'000)), -60);
        }
    }

    void withItsInverseEqYoutubesHeadIsFlat() {
        if (!hasYoutubeHead()) {
            QSKIP("This build has no YouTube head.");
        }
        double worst = 0;
        for (const auto& [order, rate] :
             {std::pair{1, 48000}, {2, 48000}, {3, 48000}, {1, 44100}, {1, 96000}}) {
            const AudioBuffer head = youtubeAmbinaural(order, rate).left;
            AudioBuffer impulse(head.channels(), 2048);
            impulse.channel(0)[0] = 1;
            for (const YoutubeEq variant : {YoutubeEq::To16Kilohertz, YoutubeEq::To22Kilohertz}) {
                const AudioBuffer eq = readAll(*openMix(impulse, {order}, {.youtubeEq = variant}, rate));
                std::vector<double> levels;
                for (int step = 0; step <= 100; ++step) {
                    const double hertz = 100 * std::pow(160, step / 100.0);
                    double power = 0; // an SN3D harmonic of order n has a mean square of 1 / (2n + 1)
                    for (int acn = 0; acn < head.channels(); ++acn) {
                        power +=
                            powerAt(head.channel(acn), hertz, rate) / (2 * std::floor(std::sqrt(acn)) + 1);
                    }
                    levels.push_back(10 * std::log10(power * powerAt(eq.channel(0), hertz, rate)));
                }
                worst = std::max(worst, std::ranges::max(levels) - std::ranges::min(levels));
            }
        }
        qInfo("From lowest to highest: %.2f dB", worst);
        CHECK_BELOW(worst, 1);
    }

    void aTargetIsReachedOrTheReasonIsGiven() {
        AudioBuffer sound = ambixScene(1, 4 * kRate);
        for (int frame = 0; frame < sound.frames(); ++frame) {
            for (int channel = 0; channel < 4; ++channel) {
                sound.channel(channel)[frame] *= frame % 20'000 < 1500 ? 0.5F : 0.05F;
            }
        }
        const auto reach = [&](double target) {
            const auto open = [&](const LimiterSettings& limiter) {
                return openMix(sound, {1}, {.limiter = limiter});
            };
            return readAll(
                *open(limiterForLoudness(target, LoudnessWeighting::ofField({1}), {}, open, [](double) {
                          return true;
                      }).value()));
        };
        for (const double target : {-35.0, -20.0, -16.0, -13.0}) {
            const AudioBuffer out = reach(target);
            CHECK_NEAR(loudnessByFfmpeg(out.view()).integrated, target, 0.3);
            CHECK_BELOW(peakOf(out.view()), gainOf(-1));
        }
        QVERIFY_THROWS_EXCEPTION(InputError, reach(0));
        sound = AudioBuffer(4, kRate);
        QVERIFY_THROWS_EXCEPTION(InputError, reach(-20));
    }
};

QTEST_GUILESS_MAIN(MixTest)
#include "mix_test.moc"
