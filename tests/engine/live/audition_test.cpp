// Live input, the switch between renders, solo and focus.

#include "engine/listening/mix_switch.h"
#include "engine/live/live_reader.h"
#include "engine/playback/emphasis.h"
#include "engine/sphere/channel_format.h"
#include "tests/support/checks.h"
#include "tests/support/oracles.h"
#include "tests/support/signals.h"

#include <QTest>
#include <numbers>

using namespace periphon;
using namespace periphon::test;

namespace {

/// Two sound cards, each by a clock of its own, with a 200 Hz tone in the last of the input's channels.
struct TwoClocks {
    TwoClocks(int channels, int inputRate, double fasterBy, int burstFrames)
        : ring(std::make_shared<InputRing>(channels)), rate(inputRate * (1 + fasterBy)), burst(burstFrames) {
        ring->setSampleRate(inputRate);
        reader.emplace(ring, toAmbix({SoundFormat::Ambix}, channels), kRate);
    }

    Samples run(double seconds, bool isFed = true) {
        Samples heard;
        AudioBuffer block(ring->channels(), 128);
        for (const double end = now + seconds; now < end; now += 128.0 / kRate) {
            for (; static_cast<double>(sent + burst) < now * rate; sent += burst) {
                if (isFed) {
                    ring->write(burst, [&](int frame, int channel) {
                        return channel < ring->channels() - 1
                                   ? 0
                                   : 0.25F * static_cast<float>(std::sin(2 * std::numbers::pi * 200 *
                                                                         static_cast<double>(sent + frame) /
                                                                         rate));
                    });
                }
            }
            reader.value().read(block.view(), Clock::now());
            std::ranges::copy(block.channel(ring->channels() - 1), std::back_inserter(heard));
            strayPeak = std::max(strayPeak, peak(block.channel(0)));
        }
        return heard;
    }

    std::shared_ptr<InputRing> ring;
    double rate;
    int burst;
    std::optional<LiveReader> reader;
    double now = 0;
    std::int64_t sent = 0;
    double strayPeak = 0;
};

AudioBuffer emphasised(AudioBuffer sound, FieldShape shape, const EmphasisSettings& settings) {
    Emphasis emphasis(shape, kRate);
    emphasis.change(settings);
    emphasis.process(sound.view());
    return sound;
}

} // namespace

class AuditionTest : public QObject {
    Q_OBJECT

private slots:
    void aLiveInputOnAnotherClockNeverClicks() {
        for (const auto& [rate, fasterBy, burst] :
             {std::tuple{48000, 3e-4, 256}, {48000, -3e-4, 1024}, {44100, 1e-4, 512}, {96000, -1e-4, 64}}) {
            TwoClocks clocks(4, rate, fasterBy, burst);
            clocks.run(1);
            const Samples heard = clocks.run(60); // enough to drift through any fixed margin
            CHECK_BELOW(clickDecibels(heard), -80);
            CHECK_NEAR(decibels(amplitudeAt(std::span(heard).last(kRate / 5), 200) / 0.25), 0, 0.02);
            QCOMPARE(clocks.reader.value().dropouts(), 0);
        }
    }

    void sixtyFourChannelsStayApart() {
        TwoClocks clocks(64, kRate, 0, 256);
        clocks.run(0.2);
        CHECK_NEAR(amplitudeAt(clocks.run(0.5), 200), 0.25, 0.001);
        QCOMPARE(clocks.strayPeak, 0);
    }

    void anInputThatStallsIsFadedOutAndTakenBack() {
        TwoClocks clocks(4, kRate, 0, 256);
        Samples heard = clocks.run(1);
        std::ranges::copy(clocks.run(0.1, false), std::back_inserter(heard));
        QCOMPARE(heard.back(), 0);
        std::ranges::copy(clocks.run(1), std::back_inserter(heard));
        CHECK_BELOW(clickDecibels(heard), -60);
        CHECK_NEAR(amplitudeAt(std::span(heard).last(kRate / 2), 200), 0.25, 0.001);
        QCOMPARE(clocks.reader.value().dropouts(), 1);
    }

    // The same noise is in both, so any gap or shift at a switch would show in W.
    void rendersOfDifferentOrdersSwitchOnTheSameSample() {
        const Samples source = noise(kRate);
        const AudioBuffer first = encode(source, {90_deg}, 1);
        const AudioBuffer second = encode(source, {-30_deg, 20_deg}, 2);
        Mixer firstMixer({{1, true}}, {});
        std::vector<std::unique_ptr<Mixer>> finished(2);
        finished[1] = std::make_unique<Mixer>(Mixer::Setup{{2}}, MixSettings());
        MixSwitch mixSwitch(firstMixer.shape(), std::move(finished), kRate);
        QCOMPARE(mixSwitch.shape(), (FieldShape{2, true}));

        AudioBuffer all(6 + 9, kRate + 1200);
        copy(first.view(), all.view().channelRange(0, 4));
        copy(noiseBuffer(2, kRate, 5).view(), all.view().channelRange(4, 2));
        copy(second.view(), all.view().channelRange(6, 9));
        AudioBuffer out(11, all.frames());
        for (int frame = 0; frame < all.frames(); frame += 120) {
            mixSwitch.process(firstMixer, {frame < kRate / 2 + 600 ? 0 : 2}, {frame, frame == 0},
                              all.view().slice(frame, 120), out.view().slice(frame, 120));
        }
        const ConstAudioView heard = out.view().slice(firstMixer.delayFrames(), kRate);
        CHECK_BELOW(errorDecibels(heard.channelRange(0, 1), first.view().channelRange(0, 1)), -100);
        CHECK_BELOW(errorDecibels(heard.channelRange(0, 4).first(kRate / 2), first.view().first(kRate / 2)),
                    -120);
        CHECK_BELOW(errorDecibels(heard.channelRange(9, 2).first(kRate / 2),
                                  noiseBuffer(2, kRate, 5).view().first(kRate / 2)),
                    -120);
        CHECK_BELOW(
            errorDecibels(heard.channelRange(0, 9).from(kRate * 7 / 8), second.view().from(kRate * 7 / 8)),
            -100);
        QCOMPARE(peak(heard.from(kRate * 7 / 8).channel(9)), 0);
    }

    void soloKeepsOnePartUntouched() {
        using enum EmphasisSettings::Solo;
        const AudioBuffer sound = noiseBuffer(6, 128);
        for (const EmphasisSettings::Solo solo : {Field, HeadLocked}) {
            const AudioBuffer heard = emphasised(sound, {1, true}, {solo});
            for (int channel = 0; channel < 6; ++channel) {
                QCOMPARE(rms(heard.channel(channel)),
                         (channel < 4) == (solo == Field) ? rms(sound.channel(channel)) : 0);
            }
        }
    }

    void focusKeepsTheViewAndLowersWhatIsBehind() {
        const Samples source = noise(128);
        for (const int order : {1, 3, 7}) {
            for (const auto& [width, depth] : {std::pair{40_deg, 24.0}, {90_deg, 12.0}, {120_deg, 24.0}}) {
                const EmphasisSettings focus{.isFocused = true, .depthDecibels = depth, .width = width};
                const auto change = [&](const Direction& direction) {
                    const AudioBuffer field = encode(source, direction, order);
                    return decibels(rms(emphasised(field, {order}, focus).channel(0)) / rms(source));
                };
                qInfo("order %d, %.0f degrees, %.0f dB: side %.1f dB, back %.1f dB", order, width.value(),
                      depth, change({90_deg}), change({180_deg}));
                const AudioBuffer ahead = encode(source, {}, order);
                CHECK_BELOW(errorDecibels(emphasised(ahead, {order}, focus).view(), ahead.view()), -100);
                CHECK_NEAR(change({180_deg}), -depth, 0.01);
                CHECK_BELOW(change({90_deg}), order == 1 ? -3 : -0.6 * depth);
            }
        }
    }
};

QTEST_GUILESS_MAIN(AuditionTest)
#include "audition_test.moc"
