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
