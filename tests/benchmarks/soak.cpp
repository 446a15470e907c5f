#include "tests/benchmarks/bare_stream.h"
#include "tests/benchmarks/measures.h"
#include "tests/benchmarks/watching.h"
#include "tests/desk/clips.h"
#include "tests/desk/ports.h"
#include "tests/desk/sensor_module.h"
#include "tests/desk/sync_meter.h"

#include <complex>
#include <cstdio>
#include <filesystem>
#include <random>

namespace periphon::test {

namespace {

using namespace std::chrono_literals;

constexpr int kFilmSeconds = 120;
constexpr int kRoundSeconds = 600; // each ends with the death of the sound server
constexpr int kStepSeconds = 10;

/// The middle of each burst of `burstClip`.
std::vector<int> findBursts(std::span<const float> sound) {
    constexpr int kPeriod = kRate / 800;
    constexpr int kSpan = 16 * kPeriod; // whole periods of the tone too
    std::vector<int> bursts;
    std::complex<double> sum;
    double highest = 0;
    for (int frame = 0; frame < std::ssize(sound); ++frame) {
        sum += std::polar(2.0 / kSpan, 2 * std::numbers::pi * (frame % kPeriod) / kPeriod) *
               static_cast<double>(sound[frame] - (frame < kSpan ? 0 : sound[frame - kSpan]));
        const double level = std::abs(sum);
        if (level > 0.05 && level > highest) {
            bursts.resize(bursts.size() + (highest == 0 ? 1 : 0));
            bursts.back() = frame - kSpan / 2;
            highest = level;
        }
        highest = level < 0.01 ? 0 : highest;
    }
    return bursts;
}

class Soak {
public:
    explicit Soak(Desk& desk) : desk_(desk) {
        QDir(scratch("")).mkdir("show");
        for (const char* name : {"show/1.mov", "show/3.mov"}) {
            QFile::copy(film_, scratch(name));
        }
        writeBytes("show/2.mov", "no film at all");
        desk.launch({"--kiosk", scratch("show"), "--radar", "--follow-head", "--tracker",
                     "serial:" + scratch("tty"), "--osc", QString::number(port_), "--card", "0"});
        desk.waitForWindow();
    }

    /// Returns whether all was well.
    bool runRound(int seconds) {
        run("pactl", {"load-module", "module-null-sink", "sink_name=bare", "rate=48000", "format=float32le",
                      "norewinds=1"});
        const Recorder recorder;
        const Recorder baseline(2, "bare");
        qputenv("PULSE_SINK", "bare");
        std::optional<BareStream> bare(std::in_place);
        waitForSound(recorder);
        sendTo(port_, {oscMessage("/periphon/seek", {1})});
        recorder.listen(4);

        SyncMeter meter(desk_.screen, recorder);
        const std::pair firsts(recorder.frames(), baseline.frames());
        std::vector<int> jumps;
        std::vector<int> megabytes;
        std::vector<int> files;
        for (int step = 0; step < seconds / kStepSeconds; ++step) {
            const int now = recorder.frames();
            if (disturb(step)) {
                jumps.push_back(now);
            }
            recorder.listen(kStepSeconds);
            desk_.messages();
            megabytes.push_back(megabytesOf(desk_.player, "VmRSS"));
            files.push_back(
                static_cast<int>(QDir(QString("/proc/%1/fd").arg(desk_.player.processId())).count()) - 2);
        }
        const std::pair ends(recorder.frames(), baseline.frames());
        const std::vector<SyncMeter::Event> events = meter.finish(findBursts);
        bare.reset();
        desk_.server.kill();

        // After a jump the sound waits for the picture, but even then it must not click.
        const auto isInJump = [&](int frame) {
            return std::ranges::any_of(
                jumps, [=](int jump) { return frame > jump - kRate / 5 && frame < jump + 3 * kRate; });
        };
        const std::vector<int> dropouts = dropoutsIn(recorder, firsts.first, ends.first, isInJump);
        const std::vector<int> bareDropouts = dropoutsIn(baseline, firsts.second, ends.second);
        std::vector<double> late;
        for (const SyncMeter::Event& event : events) {
            if (!isInJump(static_cast<int>(
                    firsts.first + Seconds(event.heardAt - events.front().heardAt).count() * kRate))) {
                late.push_back(1000 * event.pictureLateSeconds);
            }
        }
        const auto beyond = std::ranges::count_if(
            late, [](double time) { return std::abs(time) > 1000 * kClipFrameSeconds; });
        const auto median = [](auto values) {
            return std::ranges::sort(values), values.at(values.size() / 2);
        };
        std::printf("%d s: %zu dropouts, and %zu in the bare stream; %zu flashes late by %.0f to %.0f ms, "
                    "median %.0f, %td beyond a frame; %d MB; %d open files\n",
                    seconds, dropouts.size(), bareDropouts.size(), late.size(), std::ranges::min(late),
                    std::ranges::max(late), median(late), beyond, median(megabytes), median(files));
        for (const auto& [name, frames, first] : {std::tuple{"dropouts", dropouts, firsts.first},
                                                  {"the bare stream's", bareDropouts, firsts.second}}) {
            for (const int frame : frames) {
                std::printf("  %s: %.1f s\n", name, static_cast<double>(frame - first) / kRate);
            }
        }
        std::fflush(stdout);
        desk_.server.start();

        first_ = first_.value_or(std::pair(median(megabytes), median(files)));
        return dropouts.size() <= bareDropouts.size() && beyond == 0 &&
               median(megabytes) < 1.1 * first_.value().first && median(files) <= first_.value().second + 2;
    }

private:
    /// Returns whether the film jumps for it. The film never ends unless it is sent to its end.
    bool disturb(int step) {
        if (step % 6 == 0 || step % 6 == 2) {
            sendTo(port_, {oscMessage("/periphon/seek",
                                      {step % 6 == 0 ? std::uniform_real_distribution(0.0, 60.0)(random_)
                                                     : kFilmSeconds - 0.5})});
            return true;
        }
        if (step % 12 == 4) { // whichever is playing is replaced on disk
            for (const char* name : {"show/1.mov", "show/3.mov"}) {
                std::filesystem::last_write_time(scratch(name).toStdString(),
                                                 std::filesystem::file_time_type::clock::now());
            }
            return true;
        }
        if (step % 12 == 10) {
            cable_.reset();
        } else if (step % 12 == 11) {
            cable_.emplace(scratch("tty"), &module_);
        } else {
            Screen::press("h");
        }
        return false;
    }

    Desk& desk_;
    QString film_ = burstClip(kFilmSeconds);
    quint16 port_ = freePort();
    std::mt19937 random_{1};
    std::optional<std::pair<int, int>> first_; // megabytes and open files
    SensorModule module_;
    std::optional<SerialCable> cable_{std::in_place, scratch("tty"), &module_};
    // It is put on after four seconds, and then sways too little to lose sight of the flashes.
    std::jthread head_{[this](const std::stop_token& stop) {
        for (const Clock::time_point start = Clock::now(); !stop.stop_requested();
             std::this_thread::sleep_for(5ms)) {
            const double time = Seconds(Clock::now() - start).count();
            module_.turnTo(time < 4 ? Quat()
                                    : Quat::ofHead(60 + 4 * std::sin(time), 2 * std::sin(0.7 * time), 0));
        }
    }};
};

} // namespace

void soak(Desk& desk, int seconds) {
    bool isWell = true;
    {
        Soak show(desk);
        for (int left = seconds; left > 0; left -= kRoundSeconds) {
            isWell = show.runRound(std::min(left, kRoundSeconds)) && isWell;
        }
    }
    Screen::press("ctrl+alt+shift+q");
    isWell = desk.player.waitForFinished() && desk.player.exitStatus() == QProcess::NormalExit && isWell;
    std::puts(isWell ? "All is well." : "FAILED");
    std::fflush(stdout);
    if (!isWell) {
        std::exit(1);
    }
}

} // namespace periphon::test
