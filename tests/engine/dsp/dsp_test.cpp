#include "engine/decode/binaural_decoder.h"
#include "engine/dsp/kernels.h"
#include "engine/dsp/resampler.h"
#include "engine/dsp/safety_limiter.h"
#include "engine/platform/realtime.h"
#include "engine/sphere/rotator.h"
#include "tests/support/checks.h"
#include "tests/support/oracles.h"
#include "tests/support/property.h"

#include <hwy/targets.h>

#include <set>

using namespace periphon;
using namespace periphon::test;

namespace {

AudioBuffer throughHead(const AudioBuffer& field, const Ambinaural& filters) {
    if (filters.isSymmetric()) {
        return throughSymmetricHead(field.view(), filters.left.view());
    }
    AudioBuffer ears(2, field.frames());
    std::ranges::copy(convolveAndSum(field.view(), filters.left.view()), ears.channel(0).begin());
    std::ranges::copy(convolveAndSum(field.view(), filters.right.view()), ears.channel(1).begin());
    return ears;
}

AudioBuffer stereo(const Samples& left, float rightShare) {
    AudioBuffer sound(2, static_cast<int>(left.size()));
    addScaled(left, 1, sound.channel(0));
    addScaled(left, rightShare, sound.channel(1));
    return sound;
}

} // namespace

class DspTest : public QObject {
    Q_OBJECT

private slots:
    void convolutionEqualsTheDirectSumInAnyBlocks() {
        QVERIFY(holds([] {
            const int order = anyInteger(0, 3);
            const int channels = channelsOfOrder(order);
            const int taps = anyInteger(1, 400);
            const Ambinaural filters{order, kRate, noiseBuffer(channels, taps, 2),
                                     anyInteger(0, 1) == 0 ? AudioBuffer() : noiseBuffer(channels, taps, 3)};
            BinauralDecoder decoder(filters, anyInteger(1, 300));
            const AudioBuffer field = noiseBuffer(channels, 900);
            AudioBuffer ears(2, field.frames());
            for (int done = 0; done < field.frames();) {
                const int count = std::min(anyInteger(0, 1) == 0 ? 128 : anyInteger(1, kMaxBlockFrames),
                                           field.frames() - done);
                decoder.process(field.view().slice(done, count), {}, ears.view().slice(done, count));
                done += count;
            }
            RC_ASSERT(errorDecibels(ears.view(), throughHead(field, filters).view()) < -120);
        }));
    }

    void everyVectorUnitOfThisProcessorIsRight() {
        const Samples mono = noise(1001);
        const Direction source{20_deg, 30_deg};
        const AudioBuffer field = encode(mono, source, kMaxOrder);
        std::set<QString> tried;
        for (const bool symmetric : {false, true}) {
            const Ambinaural filters{kMaxOrder, kRate, noiseBuffer(64, 200, 2),
                                     symmetric ? AudioBuffer() : noiseBuffer(64, 200, 3)};
            const AudioBuffer expected =
                throughHead(encode(mono, asHeard(source, 10, 5, 3), kMaxOrder), filters);
            hwy::SetSupportedTargetsForTest(0);
            for (const auto target : hwy::SupportedAndGeneratedTargets()) {
                hwy::SetSupportedTargetsForTest(target);
                tried.insert(kernels::vectorUnitName());
                Rotator rotator(kMaxOrder, kRate);
                rotator.glideTo(Orientation::fromAngles(10_deg, 5_deg, 3_deg).inverse());
                AudioBuffer turned(64, field.frames());
                AudioBuffer ears(2, field.frames());
                rotator.process(field.view().first(77), turned.view());
                rotator.process(field.view().from(77), turned.view().from(77));
                CHECK_BELOW(errorDecibels(turned.view().first(1), field.view().first(1)), -60);
                CHECK_BELOW(
                    errorDecibels(turned.view().slice(250, 6),
                                  encode(mono, asHeard(source, 10, 5, 3), kMaxOrder).view().slice(250, 6)),
                    -55);
                BinauralDecoder(filters, 128).process(turned.view(), {}, ears.view());
                CHECK_BELOW(errorDecibels(ears.view().from(500), expected.view().from(500)), -105);
            }
        }
        hwy::SetSupportedTargetsForTest(0);
        CHECK_ABOVE(tried.size(), 1);
    }

    void theLimiterNeverPassesFullScale() {
        QVERIFY(holds([] {
            Samples samples = noise(4000, anyInteger(1, 1000));
            for (int burst = 0; burst < 20; ++burst) {
                samples[anyInteger(0, 3999)] = static_cast<float>(anyBetween(-30, 30));
            }
            samples[anyInteger(0, 3999)] = NAN;
            AudioBuffer sound = stereo(samples, 0.25);
            SafetyLimiter limiter(2, kRate);
            RC_ASSERT(limiter.process(sound.view()));
            RC_ASSERT(peak(sound.channel(0)) <= 1);
            // Clipping would have changed the balance.
            const AudioBuffer sameBalance = stereo({sound.channel(0).begin(), sound.channel(0).end()}, 0.25);
            RC_ASSERT(errorDecibels(sound.view(), sameBalance.view()) < -80);
        }));
    }

    void theLimiterHoldsALoudToneDownWithoutCrackle() {
        AudioBuffer sound = stereo(sine(200, kRate / 2, 3), 1);
        SafetyLimiter(2, kRate).process(sound.view());
        CHECK_NEAR(peak(sound.channel(0).subspan(2000)), 1, 0.001);
        CHECK_BELOW(clickDecibels(sound.channel(0).subspan(2000)), -90);
    }

    void theLimiterLetsGoEntirely() {
        Samples samples = noise(3 * kRate);
        samples[0] = 2;
        const AudioBuffer in = stereo(samples, -1);
        AudioBuffer out = in;
        SafetyLimiter limiter(2, kRate);
        QVERIFY(limiter.process(out.view().first(100)));
        QVERIFY(!limiter.process(out.view().from(100)));
        const int late = in.frames() - 2000;
        CHECK_BELOW(
            errorDecibels(out.view().slice(late + limiter.delayFrames(), 1000), in.view().slice(late, 1000)),
            -500);
    }

    void resampledFiltersKeepTheirGainAndDelay() {
        AudioBuffer impulse(1, 512);
        impulse.channel(0)[160] = 1;
        for (const int rate : {44100, 96000}) {
            const AudioBuffer filter = resampleFilters(impulse.view(), kRate, rate);
            AudioBuffer tone(1, 4000);
            std::ranges::copy(sine(1000, 4000, 1, 0, rate), tone.channel(0).begin());
            const Samples out = convolveAndSum(tone.view(), filter.view());
            const Samples expected = sine(1000, 4000, 1, -2 * std::numbers::pi * 1000 * 160 / kRate, rate);
            CHECK_BELOW(errorDecibels({&out[2000], 1, 2000, 0}, {&expected[2000], 1, 2000, 0}), -70);
        }
    }

    void denormalsAreOffOnlyInsideTheScope() {
        volatile float tiny = 1e-30F;
        {
            const ScopedNoDenormals off;
            QVERIFY(tiny * 1e-10F == 0);
        }
        QVERIFY(tiny * 1e-10F > 0);
    }
};

QTEST_APPLESS_MAIN(DspTest)
#include "dsp_test.moc"
