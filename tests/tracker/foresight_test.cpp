// How well the pose is foreseen for the moment that a sound is heard, on a simulated link and clock.
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/tracker/quat_of.h"
#include "tracker/motion/head_follower.h"
#include "tracker/motion/sensor_log.h"

#include <complex>
#include <random>

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr double kUsualAhead = 0.018;
constexpr double kSwingRadiansPerSecond = 2 * std::numbers::pi * 0.7;
constexpr int kSettlingMs = 3000;

struct Link {
    int periodMs = 10;
    int burstMs = 1;      ///< readings wait for a multiple of this
    bool together = true; ///< or else each of a burst is a packet of its own
    double noise = 0;     ///< degrees RMS
    double grain = 0;     ///< degrees, of the last digit sent

    bool isSlow() const { return std::max(periodMs, burstMs) > 30; }
};

/// The yaw that is used at each millisecond, for a sound that is heard `ahead` seconds later.
std::vector<double> foreseenYaws(const std::function<double(double)>& yawAt, const Link& link, double ahead,
                                 int milliseconds) {
    HeadFollower follower({}, false);
    std::mt19937 random(1);
    std::normal_distribution normal;
    const Clock::time_point start = Clock::now();
    std::vector<TrackerSample> waiting;
    std::vector<double> yaws;
    for (int ms = -kSettlingMs; ms < milliseconds; ++ms) {
        const Clock::time_point now = after(start, ms / 1000.0);
        if (ms % link.periodMs == 0) {
            const double yaw = yawAt(ms / 1000.0) + link.noise * normal(random);
            waiting.push_back({Orientation::fromAngles(
                Degrees(link.grain > 0 ? link.grain * std::round(yaw / link.grain) : yaw))});
        }
        if (ms % link.burstMs == 0) {
            const std::size_t atOnce = link.together ? waiting.size() : 1;
            for (std::size_t first = 0; first < waiting.size(); first += atOnce) {
                follower.take(std::span(waiting).subspan(first, atOnce), now);
            }
            waiting.clear();
        }
        if (ms >= 0) {
            yaws.push_back(follower.motion().predicted(now, ahead).angles().yaw.value());
        }
    }
    return yaws;
}

/// Turns at `speed` until one second, and then brakes evenly to rest at 0.
std::function<double(double)> stopFrom(double speed, double brakingSeconds) {
    return [=](double seconds) {
        const double left = std::clamp(1 + brakingSeconds - seconds, 0.0, 0.6);
        return left >= brakingSeconds ? -speed * (left - brakingSeconds / 2)
                                      : -speed * left * left / (2 * brakingSeconds);
    };
}

void addLinks() {
    QTest::addColumn<Link>("link");
    QTest::newRow("200 Hz") << Link{5};
    QTest::newRow("100 Hz") << Link{10};
    QTest::newRow("50 Hz") << Link{20};
    QTest::newRow("25 Hz") << Link{40};
    QTest::newRow("100 Hz in threes") << Link{10, 30};
    QTest::newRow("100 Hz in bursts of packets") << Link{10, 30, false};
    QTest::newRow("100 Hz on a beat of 15 ms") << Link{10, 15};
    QTest::newRow("100 Hz with noise") << Link{.noise = 0.05};
    QTest::newRow("50 Hz in tenths of a degree") << Link{.periodMs = 20, .noise = 0.02, .grain = 0.1};
}

} // namespace

class ForesightTest : public QObject {
    Q_OBJECT

private slots:
    void aSwingingHeadIsNotTrailed_data() { addLinks(); }
    void aSwingingHeadIsNotTrailed() {
        QFETCH(Link, link);
        // With buffers of 128, 512 and 1024 frames. The further ahead, the more the limit on the lead holds
        // back.
        const double more = link.isSlow() ? 1 : 0;
        for (const auto& [ahead, mostLagMs] :
             {std::pair{kUsualAhead, 10.0}, {0.035, 10 + 10 * more}, {0.06, 35 + 10 * more}}) {
            const std::vector<double> yaws =
                foreseenYaws([](double seconds) { return 40 * std::sin(kSwingRadiansPerSecond * seconds); },
                             link, ahead, 10'000);
            std::complex<double> swing;
            for (std::size_t ms = 0; ms < yaws.size(); ++ms) {
                const double phase = kSwingRadiansPerSecond * (static_cast<double>(ms) / 1000 + ahead);
                swing += yaws[ms] * std::complex(std::sin(phase), -std::cos(phase)) / 5000.0;
            }
            const double lagMs = 1000 * std::arg(swing) / kSwingRadiansPerSecond;
            qInfo("%.0f ms ahead: trailed by %.1f ms, swing %.1f degrees", 1000 * ahead, lagMs,
                  std::abs(swing));
            CHECK_BELOW(std::abs(lagMs), mostLagMs);
            CHECK_NEAR(std::abs(swing), 40, 1);
        }
    }

    void aStopIsHardlyPassed_data() { addLinks(); }
    void aStopIsHardlyPassed() {
        QFETCH(Link, link);
        for (const auto& [speed, braking] : {std::pair{200.0, 0.1}, {100.0, 0.05}, {60.0, 1e-9}}) {
            for (const double ahead : {kUsualAhead, 0.06}) {
                const std::vector<double> yaws = foreseenYaws(stopFrom(speed, braking), link, ahead, 1500);
                qInfo("%.0f ms ahead, from %.0f a second in %.0f ms: passed by %.2f degrees", 1000 * ahead,
                      speed, 1000 * braking, std::ranges::max(yaws));
                const bool isSeenLate = speed > 60 && (link.isSlow() || ahead > kUsualAhead);
                CHECK_BELOW(std::ranges::max(yaws), isSeenLate ? 5 : 2);
                CHECK_NEAR(yaws.back(), 0, 0.2);
            }
        }
    }

    void aDeadStopFromAnyUsualSpeedIsHardlyPassed() {
        for (const Link& link : {Link{5}, Link{10}}) {
            for (const double speed : {30, 60, 120, 176, 200}) {
                CHECK_BELOW(std::ranges::max(foreseenYaws(stopFrom(speed, 1e-9), link, 0.021, 1500)), 2);
            }
        }
    }

    void aJumpIsNotPassed_data() { addLinks(); }
    void aJumpIsNotPassed() {
        QFETCH(Link, link);
        for (const double jump : {1.0, 5.0, 30.0, 170.0}) {
            const std::vector<double> yaws =
                foreseenYaws([&](double seconds) { return seconds < 0.5 ? 0 : jump; }, link, 0.06, 1000);
            CHECK_BELOW(std::ranges::max(yaws) - jump, link.noise > 0 ? 1.5 : 0.01);
        }
    }

    void aStillHeadTremblesNoMoreThanItsTracker_data() { addLinks(); }
    void aStillHeadTremblesNoMoreThanItsTracker() {
        QFETCH(Link, link);
        link.noise = 0.07;
        const std::vector<double> yaws = foreseenYaws([](double) { return 0; }, link, 0.06, 20'000);
        CHECK_BELOW(rms(Samples(yaws.begin(), yaws.end())), 1.2 * link.noise);
    }

    void whenReadingsEndThePoseReturnsToTheLast() {
        HeadFollower follower({}, false);
        Clock::time_point now = Clock::now();
        for (int count = 0; count < 100; ++count) {
            const TrackerSample reading{Orientation::fromAngles(Degrees(count))};
            follower.take({&reading, 1}, now = after(now, 0.01));
        }
        CHECK_NEAR(follower.motion().predicted(now, 0.015).angles().yaw.value(), 100.5, 0.1);
        CHECK_NEAR(follower.motion().predicted(after(now, 0.1), 0.02).angles().yaw.value(), 99, 1e-6);
    }

    void realRecordingsAreForeseen_data() {
        QTest::addColumn<QString>("name");
        for (const char* name : {"slow", "fast", "magnet"}) {
            QTest::newRow(name) << name;
        }
    }
    /// Against the fused pose two readings later, which is what a perfect guess would give.
    void realRecordingsAreForeseen() {
        QFETCH(QString, name);
        const QString log = realFile(QString("imu/%1.csv").arg(name));
        SKIP_WITHOUT(log)
        const std::vector<LoggedSample> samples = readSensorLog(toPath(log));
        const QByteArrayList rows = readBytes(log).trimmed().split('\n');
        HeadFollower follower({}, false);
        const Clock::time_point start = Clock::now();
        std::vector<Quat> read;
        std::vector<Quat> predicted;
        for (const LoggedSample& sample : samples) {
            const TrackerSample reading{.raw = sample.raw};
            const Clock::time_point now = after(start, sample.raw.seconds.value());
            follower.take({&reading, 1}, now);
            read.push_back(quatOf(follower.motion().reading));
            predicted.push_back(quatOf(follower.motion().predicted(now, 0.021)));
        }
        const auto isAtRest = [](const LoggedSample& sample) { return sample.raw.spin.length() < 0.03; };
        Samples missed;
        Samples unforeseen;
        Samples trembled;
        for (std::size_t row = 200; row + 2 < read.size(); ++row) {
            if (rows[static_cast<int>(row) + 1].split(',')[14].toInt() == 1) {
                missed.push_back(static_cast<float>(degreesBetween(predicted[row], read[row + 2])));
                unforeseen.push_back(static_cast<float>(degreesBetween(read[row], read[row + 2])));
            } else if (std::ranges::all_of(std::span(samples).subspan(row - 50, 51), isAtRest)) {
                trembled.push_back(static_cast<float>(degreesBetween(predicted[row], read[row - 50])));
            }
        }
        qInfo("moving: %.3f degrees RMS off, against %.3f; still: %.3f in %zu readings", rms(missed),
              rms(unforeseen), rms(trembled), trembled.size());
        CHECK_BELOW(rms(missed), rms(unforeseen) / 2);
        CHECK_ABOVE(trembled.size(), 300);
        CHECK_BELOW(rms(trembled), 0.1);
    }
};

QTEST_GUILESS_MAIN(ForesightTest)
#include "foresight_test.moc"
