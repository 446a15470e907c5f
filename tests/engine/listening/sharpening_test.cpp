// Scenes are made at seventh order, whose rendering is the truth. Each figure is printed beside the linear
// decoder's.
#include "engine/decode/speaker_decoder.h"
#include "engine/dsp/levels.h"
#include "tests/support/checks.h"
#include "tests/support/format_oracles.h"
#include "tests/support/listener.h"
#include "tests/support/oracles.h"

#include <numeric>
#include <random>

using namespace periphon;
using namespace periphon::test;

namespace {

Direction spreadDirection(int index, int count) {
    return {Degrees(137.508 * index), Degrees::fromRadians(std::asin(1 - (2 * index + 1.0) / count))};
}

/// Noise from all round, whose level follows `gainAt`.
AudioBuffer diffuse(
    int frames, const std::function<double(int)>& gainAt = [](int) { return 1; }) {
    AudioBuffer field(kMaxFieldChannels, frames);
    for (int acn = 0; acn < field.channels(); ++acn) {
        for (int frame = 0; const float sample : dullNoise(frames, 100 + acn)) {
            field.channel(acn)[frame] =
                static_cast<float>(sample * gainAt(frame) / std::sqrt(2 * orderOfChannel(acn) + 1));
            ++frame;
        }
    }
    return field;
}

AudioBuffer linear(const AudioBuffer& field, int order = 1) {
    Chain chain({kMaxOrder}, kRate, kemarAt(order));
    return heardThrough(chain, field, {kMaxOrder});
}

AudioBuffer sharpened(const AudioBuffer& field, int order = 1, int blockFrames = 128, int start = 0) {
    Chain chain({kMaxOrder}, kRate, kemarAt(order));
    chain.aids().sharpen(kemarSharpening(order));
    return heardThrough(chain, field, {kMaxOrder}, blockFrames, start);
}

/// Of the left ear, in dB, in stretches of so many frames.
std::vector<double> levelsOf(const AudioBuffer& ears, int frames,
                             const std::function<double(std::span<const float>)>& measure = rms) {
    std::vector<double> levels;
    for (int first = kRate / 5; first + frames <= ears.frames() - kRate / 20; first += frames) {
        levels.push_back(decibels(measure(ears.channel(0).subspan(first, frames))));
    }
    return levels;
}

/// The standard deviation of one series less another, which may be empty.
double spreadOf(std::vector<double> levels, const std::vector<double>& less = {}) {
    std::transform(less.begin(), less.end(), levels.begin(), levels.begin(), std::minus());
    const auto count = static_cast<double>(levels.size());
    const double mean = std::reduce(levels.begin(), levels.end()) / count;
    return std::sqrt(std::max(
        0.0, std::inner_product(levels.begin(), levels.end(), levels.begin(), 0.0) / count - mean * mean));
}

/// Of the sharpened sound and the linear.
std::pair<double, double> report(const char* what, const AudioBuffer& field,
                                 const std::function<double(const AudioBuffer&)>& measure) {
    const std::pair figures{measure(sharpened(field)), measure(linear(field))};
    qInfo("%s: %.2f dB, and linear %.2f", what, figures.first, figures.second);
    return figures;
}

} // namespace

class SharpeningTest : public QObject {
    Q_OBJECT

    static constexpr int kFrames = 3 * kRate / 2;
    AudioBuffer one_ = encode(dullNoise(kFrames, 1), {70_deg, 20_deg}, kMaxOrder);
    AudioBuffer two_ = summed(one_, encode(dullNoise(kFrames, 2), {-150_deg, -10_deg}, kMaxOrder));
    AudioBuffer busy_ = summed(two_, diffuse(kFrames, [](int) { return 0.4; }));

private slots:
    void oneOrTwoSourcesSoundAsAtSeventhOrder() {
        for (const int order : {1, 2}) {
            for (const AudioBuffer& field : {one_, two_}) {
                const AudioBuffer truth = linear(field, kMaxOrder);
                CHECK_ABOVE(errorAtEqualLevel(linear(field, order).view(), truth.view()), -12);
                CHECK_BELOW(errorAtEqualLevel(sharpened(field, order).view().from(kRate / 4),
                                              truth.view().from(kRate / 4)),
                            -30);
            }
        }
    }

    void diffuseSoundIsLeftToTheLinearDecoder() {
        const AudioBuffer field = diffuse(kRate);
        CHECK_BELOW(errorDecibels(sharpened(field).view().from(4800), linear(field).view().from(4800)), -40);
    }

    void silenceStaysSilence() {
        AudioBuffer field = one_;
        silence(field.view().from(kRate / 4));
        QCOMPARE(peakOf(sharpened(field).view().from(kRate / 3)), 0.0F);
    }

    void neitherTheBlocksNorTheStartMatter() {
        const AudioBuffer expected = sharpened(busy_);
        CHECK_ABOVE(errorDecibels(expected.view(), linear(busy_).view()), -20);
        for (const int blockFrames : {1, 37, 4096}) {
            CHECK_BELOW(errorDecibels(sharpened(busy_, 1, blockFrames).view(), expected.view()), -100);
        }
        const AudioBuffer late = sharpened(busy_, 1, 128, 777);
        CHECK_BELOW(errorDecibels(late.view().from(kRate), expected.view().from(kRate + 777)), -70);
    }

    void loudnessIsKept() {
        for (const int order : {1, 2}) {
            double sum = 0;
            double worst = 0;
            for (int index = 0; index < 12; ++index) {
                const AudioBuffer field =
                    encode(dullNoise(kRate / 2, 1), spreadDirection(index, 12), kMaxOrder);
                const double change =
                    lufsAtTheEars(sharpened(field, order)) - lufsAtTheEars(linear(field, order));
                sum += change / 12;
                worst = std::max(worst, std::abs(change));
            }
            qInfo("order %d: %.2f LU louder over all directions, and at most %.2f off in one", order, sum,
                  worst);
            CHECK_BELOW(worst, 0.5);
            CHECK_NEAR(lufsAtTheEars(sharpened(busy_, order)), lufsAtTheEars(linear(busy_, order)), 0.5);
        }
    }

    void aClickHasNoPreEcho() {
        constexpr int kAt = kRate / 2 + 100;
        Samples click(kRate);
        click[kAt] = 1;
        const AudioBuffer alone = encode(click, {-40_deg, 30_deg}, kMaxOrder);
        const AudioBuffer quiet = summed(encode(sine(700, kRate, 0.01), {100_deg}, kMaxOrder),
                                         diffuse(kRate, [](int) { return 0.01; }));
        const auto earlyShare = [](const AudioBuffer& ears) {
            return 10 * std::log10((energyOf(ears.channel(1).first(kAt - kRate / 200)) + 1e-20) /
                                   energyOf(ears.channel(1)));
        };
        CHECK_BELOW(report("before a click", alone, earlyShare).first, -40);
        // Among other sound, it is the change that the click makes.
        AudioBuffer change = sharpened(summed(quiet, alone));
        addScaled(sharpened(quiet).channel(1), -1, change.channel(1));
        qInfo("before a click among other sound: %.2f dB", earlyShare(change));
        CHECK_BELOW(earlyShare(change), -40);
    }

    void aSteadyChordDoesNotWarble() {
        constexpr std::array kNotes{261.6, 329.6, 392.0};
        AudioBuffer chord(kMaxFieldChannels, 2 * kRate);
        for (int note = 0; note < 3; ++note) {
            Samples sound(2 * kRate);
            for (int partial = 1; partial <= 8; ++partial) {
                addScaled(sine(partial * kNotes.at(note), 2 * kRate, 0.05 / partial, partial), 1, sound);
            }
            chord = summed(std::move(chord), encode(sound, spreadDirection(note, 3), kMaxOrder));
        }
        const auto warble = [&](const AudioBuffer& ears) {
            double worst = 0;
            for (const double hertz : {261.6, 329.6, 392.0, 523.2, 659.2, 1176.0, 1831.2, 2744.0}) {
                worst = std::max(worst, spreadOf(levelsOf(ears, 4800, [=](std::span<const float> some) {
                                     return amplitudeAt(some, hertz);
                                 })));
            }
            return worst;
        };
        CHECK_BELOW(report("the level of a chord's least steady partial varies by", chord, warble).first,
                    0.5);
    }

    void applauseDoesNotFlutter() {
        std::mt19937 random(1);
        AudioBuffer applause(kMaxFieldChannels, 2 * kRate);
        for (int clap = 0; clap < 400; ++clap) {
            Samples sound = noise(480, clap);
            for (int frame = 0; float& sample : sound) {
                sample *= std::exp(static_cast<float>(-frame++) / 80);
            }
            const AudioBuffer own =
                encode(sound, spreadDirection(static_cast<int>(random() % 60), 60), kMaxOrder);
            const auto at = static_cast<int>(random() % (applause.frames() - 480));
            for (int acn = 0; acn < own.channels(); ++acn) {
                addScaled(own.channel(acn), 1, applause.channel(acn).subspan(at));
            }
        }
        const std::vector<double> truth = levelsOf(linear(applause, kMaxOrder), 1440);
        const auto [own, plain] =
            report("applause's level strays from the truth by", applause,
                   [&](const AudioBuffer& ears) { return spreadOf(levelsOf(ears, 1440), truth); });
        CHECK_BELOW(own, 1.15 * plain);
    }

    void aReverbTailDoesNotPump() {
        constexpr int kPeriod = kRate / 2;
        Samples bursts = dullNoise(2 * kRate, 1);
        for (int frame = 0; float& sample : bursts) {
            sample *= frame++ % kPeriod < kPeriod / 5 ? 1 : 0;
        }
        const AudioBuffer field =
            summed(encode(bursts, {60_deg}, kMaxOrder), diffuse(2 * kRate, [](int frame) {
                       return 0.3 * std::pow(10, -3.0 * std::max(0, frame % kPeriod - kPeriod / 5) / kRate);
                   }));
        const std::vector<double> truth = levelsOf(linear(field, kMaxOrder), 2400);
        const auto [own, plain] =
            report("bursts and their tails stray from the truth by", field,
                   [&](const AudioBuffer& ears) { return spreadOf(levelsOf(ears, 2400), truth); });
        CHECK_BELOW(own, 1.15 * plain);
    }

    void aMovingSourceIsFollowedSmoothly() {
        const auto circling = [](const Samples& sound) {
            AudioBuffer field(kMaxFieldChannels, static_cast<int>(sound.size()));
            for (int frame = 0; frame < field.frames(); ++frame) {
                const auto gains =
                    harmonics(kMaxOrder, Direction{Degrees(180.0 * frame / kRate), 10_deg}.unitVector());
                for (int acn = 0; acn < field.channels(); ++acn) {
                    field.channel(acn)[frame] = static_cast<float>(gains.at(acn) * sound[frame]);
                }
            }
            return field;
        };
        const AudioBuffer field = circling(dullNoise(2 * kRate, 1));
        const AudioBuffer truth = linear(field, kMaxOrder);
        const auto [own, plain] =
            report("the error of a source at 180 degrees a second", field,
                   [&](const AudioBuffer& ears) { return errorDecibels(ears.view(), truth.view()); });
        CHECK_BELOW(own, plain - 6);
        const auto clicks = [](const AudioBuffer& ears) {
            return clickDecibels(ears.channel(0).subspan(kRate / 5, kRate));
        };
        CHECK_BELOW(report("clicks on such a tone", circling(sine(200, 2 * kRate)), clicks).first, -70);
    }

    void speakersAreAsSharpAsAtThirdOrder() {
        for (const char* name : {"7.1", "octagon"}) {
            const SpeakerRig rig = findRig(name);
            const auto decoderAt = [&](int order) {
                return std::make_unique<SpeakerDecoder>(rig, designFeeds(rig, order, kRate),
                                                        RoomTuning::of(rig), SpeakerDecoder::Setup{kRate});
            };
            const auto lengthOf = [&](const AudioBuffer& field, int order, bool sharpens) {
                Chain chain({3}, kRate, decoderAt(order));
                chain.aids().sharpen(
                    sharpens ? std::make_unique<Sharpening>(1, 5, kRate, decoderAt(1), decoderAt(5))
                             : nullptr);
                const AudioBuffer feeds = heardThrough(chain, field, {3});
                Vector3 vector;
                double total = 0;
                for (int index = 0; const Speaker& speaker : rig.speakers) {
                    const double energy = speaker.direction ? energyOf(feeds.channel(index)) : 0;
                    vector = vector + speaker.direction.value_or(Direction()).unitVector() * energy;
                    total += energy;
                    ++index;
                }
                return vector.length() / total;
            };
            double least = INFINITY;
            double leastLinear = INFINITY;
            for (int azimuth = 0; azimuth <= 180; azimuth += 20) {
                const AudioBuffer field = encode(noise(6000), {Degrees(azimuth)}, 3);
                least = std::min(least, lengthOf(field, 1, true) / lengthOf(field, 3, false));
                leastLinear = std::min(leastLinear, lengthOf(field, 1, false) / lengthOf(field, 3, false));
            }
            qInfo("%s: the energy vector is at least %.3f of third order's, and linear %.3f", name, least,
                  leastLinear);
            CHECK_ABOVE(least, 0.95);
        }
    }

    void switchingNeverClicks() {
        const AudioBuffer field = encode(sine(200, 2 * kRate), {80_deg}, 1);
        Chain chain({1}, kRate, kemarAt(1));
        AudioBuffer ears(2, field.frames());
        for (int block = 0; block < field.frames() / 128; ++block) {
            if (block == 100 || block == 250 || block == 400 || block == 405 || block == 600) {
                chain.aids().sharpen(block == 400 || block == 600 ? nullptr : kemarSharpening(1));
            }
            chain.collectGarbage();
            chain.process(field.view().slice(128 * block, 128), ears.view().slice(128 * block, 128));
        }
        CHECK_BELOW(clickDecibels(ears.channel(0).subspan(4800)), -70);
        QCOMPARE(chain.aids().delayFrames(), 1280);
    }

    void theHeadGainsNoLag() {
        const auto turningAtOnce = [&](int order, bool sharpens) {
            Chain chain({kMaxOrder}, kRate, kemarAt(order));
            chain.aids().sharpen(sharpens ? kemarSharpening(1) : nullptr);
            MemorySource source(one_, {kMaxOrder});
            const AudioBuffer field = readAll(*compensateAidsDelay(source, 0, chain), one_.frames());
            AudioBuffer ears(2, 14'000);
            chain.process(field.view().first(12'800), ears.view().first(12'800));
            chain.look(Pose{150_deg}.orientation());
            chain.process(field.view().slice(12'800, 1200), ears.view().from(12'800));
            return ears;
        };
        CHECK_BELOW(errorAtEqualLevel(turningAtOnce(1, true).view().from(12'800),
                                      turningAtOnce(kMaxOrder, false).view().from(12'800)),
                    -30);
    }
};

QTEST_GUILESS_MAIN(SharpeningTest)
#include "sharpening_test.moc"
