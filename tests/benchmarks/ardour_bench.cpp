#include "tests/benchmarks/ardour_daw.h"
#include "tests/benchmarks/measures.h"
#include "tests/benchmarks/watching.h"
#include "tests/desk/clips.h"
#include "tests/desk/jack_server.h"
#include "tests/desk/sync_meter.h"
#include "tests/support/oracles.h"

#include <cstdio>

namespace periphon::test {
namespace {

/// The player beside Ardour, on a flashing film whose clicks Ardour plays as a third-order mix.
class ArdourBench {
public:
    ArdourBench(Desk& desk, int keyframeInterval) : desk_(desk) {
        const QString flashes = flashClip(kSeconds);
        ffmpeg({"-i", flashes, "-c:a", "copy", "-preset", "veryfast", "-g", QString::number(keyframeInterval),
                "-sc_threshold", "0", film_});
        const AudioBuffer firstOrder = readSound(flashes, 4);
        const auto clicks = firstOrder.channel(0).first(kSeconds * kRate);
        mix_ = writeSound("ardour-mix.wav", encode(clicks, {50_deg, 20_deg}, 3).view());
        run(PERIPHON_PROGRAM, {"render", mix_, "-o", scratch("ardour-ears.wav")});
        renderedLevels_ = clickLevels(readSound(scratch("ardour-ears.wav"), 2));
    }

    void measure(const QStringList& launcher) {
        measureOwnSound();
        Ardour ardour(launcher, mix_, kChannels, kSeconds * kRate);
        measureChasing(ardour, "jack");
        measureChasing(ardour, "mtc:ardour");
    }

private:
    static constexpr int kSeconds = 10;
    static constexpr int kChannels = 16;
    // From an even second a run holds three clicks, the first after 167 ms. It is shorter than the film's
    // pattern of 2 s, so a picture that missed a jump is out of step.
    static constexpr double kRunSeconds = 1.8;
    static constexpr std::array kRunStarts{6, 0, 4, 2};

    static void wait(double seconds) { std::this_thread::sleep_for(Seconds(seconds)); }

    /// The energy of one click at each ear, in dB. A channel that is missing or misplaced would change it.
    static std::array<double, 2> clickLevels(const AudioBuffer& ears) {
        const auto clicks = static_cast<double>(SyncMeter::findClicks(ears.channel(0)).size());
        const double scale = std::sqrt(ears.frames() / clicks);
        return {decibels(scale * rms(ears.channel(0))), decibels(scale * rms(ears.channel(1)))};
    }

    void printLateness(const std::vector<SyncMeter::Event>& clicks) const {
        std::vector<double> late;
        late.reserve(clicks.size());
        for (const SyncMeter::Event& click : clicks) {
            late.push_back(1000 * click.pictureLateSeconds);
        }
        if (late.empty()) {
            std::printf("no click was heard");
            return;
        }
        std::ranges::sort(late);
        std::printf(
            "%zu clicks; picture late by %.0f to %.0f ms, median %.0f; %td beyond a frame", late.size(),
            late.front(), late.back(), late.at(late.size() / 2),
            std::ranges::count_if(late, [](double ms) { return std::abs(ms) > 1000 * kClipFrameSeconds; }));
    }

    /// What is off here lies with the sound output or the picture, and not with the link to the DAW.
    void measureOwnSound() {
        const Recorder recorder;
        desk_.launch({film_, "--loop"});
        waitForSound(recorder);
        SyncMeter meter(desk_.screen, recorder);
        wait(4);
        std::printf("  the film's own sound: ");
        printLateness(meter.finish());
        std::puts("");
        desk_.quit();
    }

    void measureRuns(const char* name, const std::function<void()>& act) {
        const Recorder recorder;
        SyncMeter meter(desk_.screen, recorder);
        act();
        wait(0.3);
        std::printf("    %s: ", name);
        printLateness(meter.finish());
        const std::array<double, 2> levels = clickLevels(recorder.sound(0, recorder.frames()));
        std::printf("; ears %+.1f and %+.1f dB from a render\n", levels[0] - renderedLevels_[0],
                    levels[1] - renderedLevels_[1]);
        std::fflush(stdout);
    }

    void measureChasing(Ardour& ardour, const char* chase) {
        const auto locate = [&](double seconds) { ardour.call(QString("locate(%1)").arg(seconds)); };
        std::printf("  --chase %s\n", chase);
        ardour.call(QString("leadBy('%1')").arg(chase));
        desk_.launch({film_, "--input", "jack:ardour", "--channels", QString::number(kChannels), "--chase",
                      chase, "--paused"});
        Desk::comesToAsk("— Periphon");
        wait(2);

        measureRuns("locate, then play", [&] {
            for (const int start : kRunStarts) {
                locate(start);
                wait(1);
                ardour.call("play()");
                wait(kRunSeconds);
                ardour.call("stop()");
                wait(0.2);
            }
        });
        locate(1.6); // where there is no click for half a second
        wait(1);
        measureRuns("locate while playing", [&] {
            ardour.call("play()");
            wait(0.35);
            for (const int start : kRunStarts) {
                locate(start);
                wait(kRunSeconds);
            }
            ardour.call("stop()");
        });
        if (std::string_view(chase) != "jack") { // Ardour cannot loop while it follows the JACK transport
            measureRuns("round a loop", [&] {
                ardour.call(QString("loop(4, 4 + %1)").arg(kRunSeconds));
                wait(kRunSeconds * kRunStarts.size());
                ardour.call("stop()");
            });
        }
        desk_.quit();
    }

    Desk& desk_;
    QString film_ = scratch("ardour-film.mp4");
    QString mix_;
    std::array<double, 2> renderedLevels_{};
};

} // namespace

void measureArdour(Desk& desk, int keyframeInterval) {
    constexpr int kArdourQuantum = 1024;
    if (Ardour::program().isEmpty()) {
        std::fputs(
            "This needs Ardour 7 or 8, which tests/run does not install: sudo apt-get install ardour\n",
            stderr);
        std::exit(1);
    }
    ArdourBench bench(desk, keyframeInterval);
    {
        const JackServer jack;
        std::puts("jackd, and sound out through PulseAudio");
        bench.measure({});
    }
    desk.server.kill();
    desk.server.startPipeWire();
    SoundServer::forceQuantum(kArdourQuantum);
    std::printf("PipeWire at a quantum of %d\n", kArdourQuantum);
    bench.measure({"pw-jack"});
}

} // namespace periphon::test
