#include "engine/measure/heat_map.h"
#include "engine/measure/level_survey.h"
#include "engine/measure/locator.h"
#include "engine/read/field_reader.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/format_oracles.h"
#include "tests/support/level_oracles.h"
#include "tests/support/opening.h"
#include "tests/support/oracles.h"

#include <numbers>

using namespace periphon;
using namespace periphon::test;

namespace {

bool goOn(double /*seconds*/) {
    return true;
}

Levels levelsOf(const AudioBuffer& sound, FieldShape shape) {
    MemorySource source(sound, shape);
    return surveyLevels(source, goOn).value();
}

std::vector<LocatedSource> located(const AudioBuffer& sound, FrequencyBand band = {}) {
    MemorySource source(sound, {static_cast<int>(std::sqrt(sound.channels())) - 1});
    return locateSources(source, 1000, band, goOn).value();
}

/// Each channel at the level that sound from all round gives it.
AudioBuffer diffuse(int order, int frames, unsigned seed) {
    AudioBuffer sound = noiseBuffer(channelsOfOrder(order), frames, seed);
    for (int acn = 0; acn < sound.channels(); ++acn) {
        for (float& sample : sound.channel(acn)) {
            sample /= std::sqrt(2 * std::floor(std::sqrt(static_cast<float>(acn))) + 1);
        }
    }
    return sound;
}

/// A source in a format that lacks these ambiX channels, turned as a whole by an integral over the sphere.
/// The gains are of third order.
Gains gainsWithout(const Direction& source, const std::vector<int>& missing,
                   const std::array<double, 3>& turn) {
    constexpr int kPoints = 4000;
    Gains gains(16);
    for (int point = 0; point < kPoints; ++point) {
        const Direction place{Degrees(137.50776 * point),
                              Degrees::fromRadians(std::asin((2.0 * point + 1) / kPoints - 1))};
        const Gains turned = ambixGains(asHeard(place, turn[0], turn[1], turn[2]), 3);
        const Gains own = ambixGains(place, 3);
        const Gains wanted = ambixGains(source, 3);
        double density = 0;
        for (int acn = 0; acn < 16; ++acn) {
            density += std::ranges::count(missing, acn) > 0
                           ? 0
                           : (2 * std::floor(std::sqrt(acn)) + 1) * own[acn] * wanted[acn];
        }
        for (int acn = 0; acn < 16; ++acn) {
            gains[acn] += density * turned[acn] / kPoints;
        }
    }
    return gains;
}

AudioBuffer withGains(const Samples& mono, const Gains& gains) {
    AudioBuffer sound(static_cast<int>(gains.size()), static_cast<int>(mono.size()));
    for (int channel = 0; channel < sound.channels(); ++channel) {
        addScaled(mono, static_cast<float>(gains[channel]), sound.channel(channel));
    }
    return sound;
}

double errorOfNearest(const std::vector<LocatedSource>& sources, const Direction& direction) {
    double least = 180;
    for (const LocatedSource& source : sources) {
        least = std::min(least, degreesApart(source.direction, direction));
    }
    return least;
}

} // namespace

class MeasureTest : public QObject {
    Q_OBJECT

private slots:
    void stereoAtMinusTenPannedToTheSidesReadsMinusTen() {
        AudioBuffer stereo = noiseBuffer(2, 5 * kRate);
        const auto gain =
            static_cast<float>(std::pow(10, (-10 - plainLoudnessByFfmpeg(stereo.view()).integrated) / 20));
        for (int channel = 0; channel < 2; ++channel) {
            std::ranges::for_each(stereo.channel(channel), [&](float& sample) { sample *= gain; });
        }
        for (const int order : {1, 3}) {
            const AudioBuffer field = summed(encode(stereo.channel(0), {90_deg}, order),
                                             encode(stereo.channel(1), {-90_deg}, order));
            const double loudness = levelsOf(field, {order}).loudness.integrated;
            qInfo("Order %d: %.3f A-LUFS", order, loudness);
            CHECK_NEAR(loudness, -10, 0.1);
        }
        const AudioBuffer locked = stacked(AudioBuffer(4, stereo.frames()).view(), stereo.view());
        CHECK_NEAR(levelsOf(locked, {1, true}).loudness.integrated, -10, 0.1);
    }

    void loudnessAgreesWithFfmpeg_data() {
        QTest::addColumn<QString>("name");
        for (const char* name : {"", "media/room-speech-youtube.mp4", "media/tones-4+2-youtube.mov"}) {
            QTest::newRow(*name != 0 ? name : "swelling noise") << name;
        }
    }

    void loudnessAgreesWithFfmpeg() {
        QFETCH(QString, name);
        AudioBuffer sound = ambixScene(1, 20 * kRate);
        for (int channel = 0; channel < 4; ++channel) {
            for (int frame = 0; frame < sound.frames(); ++frame) {
                sound.channel(channel)[frame] *=
                    std::pow(std::sin(static_cast<float>(frame) / 150'000), 4.0F);
            }
        }
        if (!name.isEmpty()) {
            SKIP_WITHOUT(realFile(name))
            sound = Opened(realFile(name)).sound();
        }
        const Loudness ours = levelsOf(sound, {1, sound.channels() == 6}).loudness;
        const PeerLoudness theirs = loudnessByFfmpeg(sound.view());
        qInfo("%.3f against %.3f", ours.integrated, theirs.integrated);
        CHECK_NEAR(ours.integrated, theirs.integrated, 0.1);
        CHECK_NEAR(ours.momentaryMax, theirs.momentaryMax, 0.1);
        if (sound.frames() > 10 * kRate) {
            CHECK_NEAR(ours.shortTermMax, theirs.shortTermMax, 0.1);
            // FFmpeg counts its percentiles one reading lower, and the swell moves by 0.4 LU between two.
            CHECK_NEAR(ours.range, theirs.range, name.isEmpty() ? 0.5 : 0.1);
        }
    }

    void anOverBetweenSamplesIsFoundInAnyChannel() {
        AudioBuffer sound(16, 3 * kRate);
        const Samples tone = sine(kRate / 4.0, 4000, 1.2, std::numbers::pi / 4);
        for (int frame = 0; frame < 4000; ++frame) {
            sound.channel(11)[2 * kRate + frame] =
                tone[frame] * static_cast<float>(std::sin(std::numbers::pi * frame / 4000));
        }
        const Levels levels = levelsOf(sound, {3});
        CHECK_NEAR(levels.loudness.truePeak, decibels(1.2), 0.05);
        CHECK_NEAR(levels.samplePeak, decibels(1.2) - 3.01, 0.05);
        CHECK_NEAR(levels.firstOverSeconds.value_or(0), 2.03, 0.1);
        QCOMPARE(std::ranges::count(levels.stretches, true, &Levels::Stretch::isOver), 1);
    }

    void eachOfTheVoicesDirectionsIsFound() {
        const QString upload = realFile("media/room-speech-youtube.mp4");
        SKIP_WITHOUT(upload)
        const std::vector<std::array<double, 3>> spoken{
            {0.75, 45, 35},    {3, 0, 35},     {5.75, -45, 35}, {8.25, 45, 0},     {10.75, 0, 0},
            {13.25, -45, 0},   {16, 45, -35},  {18.5, 0, -35},  {20.75, -45, -35}, {23, 90, 35},
            {26, 0, 90},       {28, -90, 35},  {30, 90, 0},     {32.25, -90, 0},   {34.25, 90, -35},
            {36.25, 0, -90},   {38, -90, -35}, {40, 135, 35},   {43.25, 180, 35},  {45.5, -135, 35},
            {47.75, 135, 0},   {50, 180, 0},   {51.5, -135, 0}, {53.5, 135, -35},  {55.75, 180, -35},
            {57.25, -135, -35}};
        const std::unique_ptr<FieldSource> sound = openField(Opened(upload).info.sound.value());
        double worst = 0;
        for (const auto& [start, azimuth, elevation] : spoken) {
            sound->seek(std::llround(start * sound->sampleRate()));
            const std::vector<LocatedSource> sources = locateSources(*sound, 1, {}, goOn).value();
            QCOMPARE(sources.size(), 1);
            worst =
                std::max(worst, degreesApart(sources[0].direction, {Degrees(azimuth), Degrees(elevation)}));
        }
        qInfo("At worst %.2f degrees off", worst);
        CHECK_BELOW(worst, 2);
    }

    void twoEqualNoisesSixtyDegreesApartAreToldApart() {
        double worst = 0;
        for (const auto& [one, other] : {std::pair<Direction, Direction>{{30_deg}, {-30_deg}},
                                         {{170_deg}, {-130_deg}},
                                         {{77_deg, -10_deg}, {77_deg, 50_deg}},
                                         {{0_deg, 60_deg}, {180_deg, 60_deg}}}) {
            const std::vector<LocatedSource> sources =
                located(summed(encode(noise(kRate, 1), one, 3), encode(noise(kRate, 2), other, 3)));
            QCOMPARE(sources.size(), 2);
            for (const Direction& direction : {one, other}) {
                worst = std::max(worst, std::min(degreesApart(sources[0].direction, direction),
                                                 degreesApart(sources[1].direction, direction)));
            }
            CHECK_NEAR(sources[1].decibels, decibels(rms(noise(kRate))), 1.5);
        }
        qInfo("At worst %.2f degrees off", worst);
        CHECK_BELOW(worst, 5);
    }

    void channelsThatAFormatLacksAreNotTakenForSilence_data() {
        QTest::addColumn<std::vector<int>>("missing");
        QTest::newRow("TBE") << std::vector{6, 9, 10, 11, 12, 13, 14, 15};
        QTest::newRow("WXYZUV") << std::vector{5, 6, 7, 9, 10, 11, 12, 13, 14, 15};
        QTest::newRow("WXYZUVPQ") << std::vector{5, 6, 7, 10, 11, 12, 13, 14};
        QTest::newRow("WXYZRSTUVPQ") << std::vector{10, 11, 12, 13, 14};
    }
    void channelsThatAFormatLacksAreNotTakenForSilence() {
        QFETCH(std::vector<int>, missing);
        constexpr int kFrames = kRate / 2;
        std::map<QString, double> worst;
        for (int step = 0; step <= 12; ++step) {
            const Direction source{Degrees(36 + 100 * step), Degrees(-90 + 15 * step)};
            const Direction other{source.azimuth + 110_deg, Degrees(40 - 7 * step)};
            const std::array<double, 3> turn{step % 2 * 70.0, step % 2 * 35.0, step % 2 * -50.0};
            const auto turned = [&](const Direction& direction) {
                return asHeard(direction, turn[0], turn[1], turn[2]);
            };
            const AudioBuffer alone = withGains(noise(kFrames, 1), gainsWithout(source, missing, turn));
            std::map<QString, AudioBuffer> sounds{
                {"alone", alone},
                {"beside another",
                 summed(withGains(noise(kFrames, 2), gainsWithout(other, missing, turn)), alone)},
                {"under a stem", summed(encode(noise(kFrames, 2), turned(other), 3), alone)}};
            if (step % 2 == 0) {
                sounds["in diffuse sound"] =
                    summed(without(diffuse(3, kFrames, 5), missing), summed(alone, alone));
            }
            for (const auto& [name, sound] : sounds) {
                const std::vector<LocatedSource> sources = located(sound);
                const bool hasTwo = name == "beside another" || name == "under a stem";
                worst[name] = std::max({worst[name], errorOfNearest(sources, turned(source)),
                                        hasTwo ? errorOfNearest(sources, turned(other)) : 0,
                                        std::ssize(sources) == (hasTwo ? 2 : 1) ? 0.0 : 180.0});
            }
        }
        for (const auto& [name, error] : worst) {
            qInfo("%s: at worst %.2f degrees off", qPrintable(name), error);
        }
        for (const auto& [name, error] : worst) {
            CHECK_BELOW(error, 2);
        }
    }

    void aSourceInTbeIsFoundThroughOpus() {
        for (const Direction source : {Direction{90_deg, 30_deg}, {0_deg, -40_deg}, {36_deg, -57_deg}}) {
            const QString file = writeSound("tbe.mka", withGains(noise(kRate / 2), tbeGains(source)).view(),
                                            "-c:a libopus -mapping_family 255 -b:a 768k");
            CHECK_BELOW(degreesApart(located(Opened(file, "tbe").sound()).at(0).direction, source), 2);
        }
    }

    void theRadarFindsASourceInTbeAtItsHeight() {
        for (const Direction source : {Direction{36_deg, -57_deg}, {-64_deg, 61_deg}}) {
            DirectionFinder finder(2, kRate);
            HeatMap map;
            finder.add(without(encode(noise(kRate / 2), source, 2), {6}).view(),
                       [&](const DirectionEstimate& estimate) { map.add(estimate); });
            QCOMPARE(map.picture(24).spots.size(), 1);
            CHECK_BELOW(degreesApart(map.picture(24).spots[0].direction, source), 2);
        }
    }

    void atFirstOrderSoundsOfDifferentPitchStayApart() {
        const AudioBuffer sound =
            summed(encode(sine(400, kRate), {20_deg}, 1), encode(sine(3000, kRate, 0.1), {-15_deg}, 1));
        const std::vector<LocatedSource> sources = located(sound);
        QCOMPARE(sources.size(), 2);
        CHECK_BELOW(degreesApart(sources[0].direction, {20_deg}), 1);
        CHECK_BELOW(degreesApart(sources[1].direction, {-15_deg}), 1);
        QCOMPARE(located(sound, {2000}).size(), 1);
        CHECK_BELOW(degreesApart(located(sound, {2000})[0].direction, {-15_deg}), 1);
    }

    void silenceAndDiffuseSoundGiveNoSource() {
        for (int order = 1; order <= 4; ++order) {
            QCOMPARE(located(AudioBuffer(channelsOfOrder(order), kRate)).size(), 0);
            for (const int frames : {kRate / 5, 3 * kRate}) {
                QCOMPARE(located(diffuse(order, frames, order)).size(), 0);
            }
            const std::vector<LocatedSource> sources = located(
                summed(diffuse(order, kRate, 9), encode(noise(kRate, 77), {-100_deg, 20_deg}, order)));
            QCOMPARE(sources.size(), 1);
            CHECK_BELOW(degreesApart(sources[0].direction, {-100_deg, 20_deg}), 2);
        }
    }

    void theHeatLiesOnTheSourceAndFadesAfterIt() {
        DirectionFinder finder(1, kRate);
        HeatMap map;
        const auto hear = [&](const AudioBuffer& sound) {
            finder.add(sound.view(), [&](const DirectionEstimate& estimate) { map.add(estimate); });
            return map.picture(24).heat;
        };
        const std::vector<std::uint8_t> heat = hear(encode(noise(kRate), {90_deg, 45_deg}, 1));
        const auto at = [&](double x, double y) {
            return heat.at(std::lround(y * RadarPicture::kHeight) * RadarPicture::kWidth +
                           std::lround(x * RadarPicture::kWidth));
        };
        CHECK_ABOVE(at(0.25, 0.25), 240);
        QCOMPARE(at(0.25, 0.25 + 20.0 / 180), 0);
        QCOMPARE(at(0.75, 0.25), 0);
        QVERIFY(hear(AudioBuffer(4, 3 * kRate)).empty());
    }
};

QTEST_GUILESS_MAIN(MeasureTest)
#include "measure_test.moc"
