// The real player with its reading thread, pumped with no device.
#include "engine/decode/binaural_decoder.h"
#include "engine/playback/player.h"
#include "tests/desk/daemon.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/oracles.h"

#include <future>

#include <unistd.h>

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr int kPullFrames = 128;
// The mix's limiter, even while it is off, and the safety limiter.
const int kLimiterFrames = Limiter(1, kRate, {}).delayFrames() + kRate / 1000;
const double kLimiterSeconds = static_cast<double>(kLimiterFrames) / kRate;

/// The left ear hears W and the right ear Y, so what comes out is easy to foresee.
Ambinaural plainWires(int rate) {
    Ambinaural filters{1, rate, AudioBuffer(4, 1), AudioBuffer(4, 1)};
    filters.left.channel(0)[0] = filters.right.channel(1)[0] = 1;
    return filters;
}

std::unique_ptr<MemorySource> sourceOf(const Samples& mono, int rate = kRate) {
    return std::make_unique<MemorySource>(encode(mono, {90_deg, 0_deg}, 1), FieldShape{1}, rate);
}

class Rig {
public:
    explicit Rig(std::unique_ptr<FieldSource> source, Deck::Setup setup = {}) {
        load(std::move(source), setup);
        player.setPlaying(true);
    }

    void load(std::unique_ptr<FieldSource> source, Deck::Setup setup = {}) {
        auto deck = std::make_unique<Deck>(std::move(source),
                                           std::make_unique<BinauralDecoder>(plainWires(kRate), 128), setup);
        deck_ = deck.get();
        player.load(std::move(deck));
    }

    /// Time here is made up, and waits for the reading thread, so that a busy machine changes nothing.
    void run(double seconds, bool waitForReading = true) {
        AudioBuffer block(2, kPullFrames);
        for (int done = 0; done < seconds * kRate; done += kPullFrames) {
            if (waitForReading) {
                eventually([this] { return deck_->transport.bufferedSeconds() > 0.5; });
            }
            player.pull(block.view(), kRate, now());
            left.insert(left.end(), block.channel(0).begin(), block.channel(0).end());
            right.insert(right.end(), block.channel(1).begin(), block.channel(1).end());
        }
    }

    Clock::time_point now() const { return after(start, static_cast<double>(left.size()) / kRate); }
    PlayPosition position() const { return player.position(now()); }
    std::span<const float> last(double seconds) const {
        return std::span(left).last(static_cast<std::size_t>(seconds * kRate));
    }

    Clock::time_point start = Clock::now() + std::chrono::hours(1); ///< so that no sound has run out yet
    Player player;
    Samples left;
    Samples right;

private:
    Deck* deck_ = nullptr;
};

/// Each sample tells its own time.
Samples ramp(double seconds) {
    Samples samples(static_cast<std::size_t>(seconds * kRate));
    for (std::size_t frame = 0; frame < samples.size(); ++frame) {
        samples[frame] = static_cast<float>(0.1 * static_cast<double>(frame) / kRate);
    }
    return samples;
}

} // namespace

class PlayerTest : public QObject {
    Q_OBJECT

private slots:
    void theFieldIsTurnedForTheMomentThatItIsHeard() {
        constexpr double kRadiansPerSecond = 10;
        Rig rig(sourceOf(Samples(kRate, 0.5F)));
        rig.player.setTracked(true);
        rig.run(0.2);
        // A reading that is dated ahead does not age, however slowly this runs.
        const Clock::time_point readAt = after(Clock::now(), 1000);
        rig.player.track({.arrivedAt = readAt, .course = {readAt, kUp * kRadiansPerSecond}});
        for (const double latency : {0.02, 0.08}) {
            AudioBuffer ears(2, 1024);
            const Clock::time_point asked = Clock::now();
            rig.player.pull(ears.view(), kRate, after(asked, latency));
            const double took = Seconds(Clock::now() - asked).count();
            for (const int frame : {500, 750, 1000}) {
                // The source is on the left, so Y falls with the cosine of the head's turn.
                const double seconds =
                    std::acos(ears.channel(1)[frame] / ears.channel(0)[frame]) / kRadiansPerSecond;
                const double heardIn = latency + static_cast<double>(frame) / kRate;
                CHECK_BELOW(seconds, heardIn + 0.0003);
                CHECK_ABOVE(seconds, heardIn - took - 0.0003);
            }
        }
    }

    void nothingInTheTransportClicks() {
        Rig rig(sourceOf(sine(200, 5 * kRate, 0.5, 1)));
        const std::vector<std::function<void()>> actions{
            [&] { rig.player.setPlaying(false); },
            [&] { rig.player.setPlaying(true); },
            [&] { rig.player.seek(2.0013); },
            [&] { rig.player.setGain(0); },
            [&] { rig.player.setGain(1); },
            [&] { rig.player.seek(0.3021); },
            [&] { rig.load(sourceOf(sine(150, 5 * kRate, 0.5, 2))); }};
        rig.run(0.1);
        for (const double pause : {0.1, 0.003, 0.008, 0.013}) { // also faster than a fade
            for (const auto& action : actions) {
                action();
                rig.player.collectGarbage();
                rig.run(pause);
            }
            rig.run(0.1);
        }
        rig.player.seek(4.9);
        rig.run(0.3);
        QVERIFY(rig.position().ended);
        rig.left.insert(rig.left.begin(), 1000, 0);
        CHECK_NEAR(peak(rig.left), 0.5, 0.01);
        CHECK_BELOW(clickDecibels(rig.left), -60);
    }

    // As while the device is reopened with a larger buffer.
    void theClockStandsOnceAllThatWasSentHasBeenHeard() {
        Rig rig(sourceOf(ramp(8)));
        rig.start = Clock::now() - std::chrono::seconds(1);
        rig.run(0.5);
        CHECK_NEAR(rig.player.position().seconds, static_cast<double>(rig.left.size()) / kRate, 0.0001);
    }

    void memoryThatWasFreedIsReturnedWhenASoundIsReplaced() {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
        QSKIP("A sanitizer has an allocator of its own.");
#endif
        const auto residentMegabytes = [] {
            return readBytes("/proc/self/statm").split(' ').at(1).toDouble() * getpagesize() / 1e6;
        };
        Rig rig(sourceOf(ramp(1)));
        std::vector<std::vector<char>> blocks(1000, std::vector<char>(64'000, 1));
        for (std::size_t index = 0; index < blocks.size(); ++index) {
            if (index % 20 != 19) { // those that stay keep the heap from shrinking by itself
                blocks[index] = std::vector<char>();
            }
        }
        const double before = residentMegabytes();
        rig.load(sourceOf(ramp(1)));
        rig.run(0.1);
        rig.player.collectGarbage();
        QVERIFY(eventually([&] { return residentMegabytes() < before - 30; }));
    }

    void theClockTellsWhatIsHeard() {
        Rig rig(sourceOf(ramp(8)), {.startSeconds = 1});
        QCOMPARE(rig.position().seconds, 1.0);
        rig.run(0.5);
        CHECK_NEAR(rig.position().seconds, 10 * rig.left.back(), 0.0001);
        CHECK_NEAR(rig.player.position(after(rig.now(), -0.1)).seconds, 10 * rig.last(0.1).front(), 0.0001);

        CHECK_NEAR(rig.player.position(after(rig.now(), 0.04)).seconds, 10 * rig.left.back() + 0.04, 0.0001);

        rig.player.seek(6.25);
        QCOMPARE(rig.position().seconds, 6.25);
        rig.run(0.2);
        CHECK_NEAR(rig.position().seconds, 10 * rig.left.back(), 0.0001);
        CHECK_NEAR(rig.position().seconds, 6.43, 0.02);

        rig.player.setPlaying(false);
        rig.run(0.1);
        const double pausedAt = rig.position().seconds;
        rig.run(0.3);
        QCOMPARE(rig.position().seconds, pausedAt);
        QCOMPARE(peak(rig.last(0.3)), 0.0);
        rig.player.setPlaying(true);
        rig.run(0.2);
        CHECK_NEAR(10 * rig.left.back(), pausedAt + 0.2 - kLimiterSeconds, 0.003);
    }

    void nothingFromBeforeASeekIsHeard() {
        Samples loudThenSilent = noise(2 * kRate);
        loudThenSilent.resize(6 * kRate);
        Rig rig(sourceOf(loudThenSilent));
        rig.run(0.2);
        rig.player.seek(3);
        rig.run(0.011 + kLimiterSeconds); // the fade
        rig.run(1.5);
        QCOMPARE(peak(rig.last(1.5)), 0.0);
    }

    void aTurnIsHeardWithinOneBlockThoughASecondIsReadAhead() {
        Rig rig(sourceOf(Samples(5 * kRate, 0.5F)));
        rig.run(0.1);
        CHECK_NEAR(rig.right.back(), 0.5, 1e-6);
        rig.player.look(Orientation::fromAngles(90_deg));
        rig.run(1.0 * kPullFrames / kRate);
        CHECK_BELOW(rig.right.back(), 0.499);
        rig.run(0.02);
        CHECK_NEAR(rig.right.back(), 0, 1e-6);
    }

    void aSeamlessLoopIsExact_data() {
        QTest::addColumn<int>("rate");
        QTest::newRow("at the device's rate") << kRate;
        QTest::newRow("resampled") << 44100;
    }
    void aSeamlessLoopIsExact() {
        QFETCH(int, rate);
        Rig rig(sourceOf(sine(200, rate / 100 * 31, 0.5, 1, rate), rate));
        rig.player.setLooping(true);
        rig.run(1.1);
        QCOMPARE(rig.position().lap, 3);
        CHECK_NEAR(rig.position().seconds,
                   static_cast<double>(rig.left.size()) / kRate - 0.93 - kLimiterSeconds, 1e-4);
        const Samples expected = sine(200, kRate, 0.5, 1 - 2 * std::numbers::pi * 200 * kLimiterSeconds);
        CHECK_BELOW(errorDecibels({&rig.left[2000], 1, 46000, 0}, {&expected[2000], 1, 46000, 0}), -100);
    }

    void loopedNoiseIsLeftAlone() {
        const Samples lap = noise(10007);
        Rig rig(sourceOf(lap));
        rig.player.setLooping(true);
        rig.run(0.7);
        CHECK_BELOW(
            errorDecibels({&rig.left[10007 + kLimiterFrames], 1, 10007, 0}, {lap.data(), 1, 10007, 0}), -120);
    }

    void aLoopThatEndsMidWaveNeitherClicksNorStops() {
        Rig rig(sourceOf(sine(200, 12060, 0.5)));
        rig.player.setLooping(true);
        rig.run(1);
        CHECK_BELOW(clickDecibels(rig.last(0.9)), -60);
        for (std::size_t start = 1000; start + 120 < rig.left.size(); start += 60) {
            CHECK_ABOVE(peak(std::span(rig.left).subspan(start, 120)), 0.3);
        }
    }

    void loopingCanBeSwitchedInTheLastMoments() {
        Rig rig(sourceOf(sine(200, kRate / 2)));
        rig.run(0.47);
        rig.player.setLooping(true);
        rig.run(0.5);
        QCOMPARE(rig.position().lap, 1);
        rig.player.setLooping(false);
        rig.run(0.2);
        QVERIFY(rig.position().ended);
        QCOMPARE(rig.position().seconds, 0.5);
    }

    void withNoSoundTheClockRunsForThePicturesLength() {
        Player player;
        player.load(std::make_unique<Deck>(std::make_unique<NoSound>(),
                                           std::make_unique<BinauralDecoder>(Ambinaural::silent(kRate), 128),
                                           Deck::Setup{.minimumSeconds = 0.75}));
        player.setPlaying(true);
        AudioBuffer block(2, 4096);
        QVERIFY(eventually([&] {
            player.pull(block.view(), kRate, Clock::now() - std::chrono::seconds(1));
            return player.position().ended;
        }));
        QCOMPARE(player.position().seconds, 0.75);
    }

    void aStalledDiskFadesOutAndResumesWhereItWas() {
        std::promise<void> diskWakes;
        auto source = sourceOf(sine(200, 5 * kRate, 0.5));
        source->beforeRead = [awake = diskWakes.get_future().share()](int position) {
            if (position > kRate) {
                awake.wait();
            }
        };
        Rig rig(std::move(source));
        rig.run(0.1);
        rig.run(1.5, false);
        const double stoppedAt = rig.position().seconds;
        diskWakes.set_value();
        QCOMPARE(rig.player.health().starvations, 1);
        rig.run(0.2);
        CHECK_NEAR(rig.position().seconds, stoppedAt + 0.2 - kLimiterSeconds, 0.005);
        CHECK_BELOW(clickDecibels(rig.left), -60);
    }

    void theSafetyStageShowsWhenItActs() {
        Rig rig(sourceOf(sine(200, kRate, 0.9)));
        rig.run(0.2);
        QCOMPARE(rig.player.health().limitedBlocks, 0);
        rig.player.setGain(3);
        rig.run(0.2);
        CHECK_ABOVE(rig.player.health().limitedBlocks, 0);
        CHECK_NEAR(peak(rig.left), 0.995, 0.00501);
    }
};

QTEST_APPLESS_MAIN(PlayerTest)
#include "player_test.moc"
