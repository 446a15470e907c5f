#include "tests/benchmarks/dropout_count.h"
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
constexpr int kJumpSeconds = 3;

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
        desk.launch({"--kiosk", scratch("show"), "--radar", "--tracker", "serial:" + scratch("tty"), "--osc",
                     QString::number(port_), "--card", "0"});
        desk.waitForWindow();
    }

    /// Returns whether all was well.
    bool runRound(int seconds) {
        const Recorder recorder;
        waitForSound(recorder);
        sendTo(port_, {oscMessage("/periphon/seek", {1})});
        recorder.listen(4);

        DropoutCount dropouts(recorder);
        SyncMeter meter(desk_.screen, recorder);
        std::vector<int> jumps;
        std::vector<Clock::time_point> jumpTimes;
        std::vector<int> megabytes;
        std::vector<int> files;
        for (int step = 0; step < seconds / kStepSeconds; ++step) {
            const int now = recorder.frames();
            const Clock::time_point time = Clock::now();
            if (disturb(step)) {
                jumps.push_back(now);
                jumpTimes.push_back(time);
            }
            recorder.listen(kStepSeconds);
            desk_.messages();
            megabytes.push_back(megabytesOf(desk_.player, "VmRSS"));
            files.push_back(
                static_cast<int>(QDir(QString("/proc/%1/fd").arg(desk_.player.processId())).count()) - 2);
        }
        dropouts.stop();
        const std::vector<SyncMeter::Event> events = meter.finish(findBursts);
        desk_.server.kill();

        std::vector<double> late;
        QStringList beyond;
        for (const SyncMeter::Event& event : events) {
            if (std::ranges::none_of(jumpTimes, [&](Clock::time_point jump) {
                    return event.heardAt > after(jump, -0.2) && event.heardAt < after(jump, kJumpSeconds);
                })) {
                late.push_back(1000 * event.pictureLateSeconds);
                if (std::abs(event.pictureLateSeconds) > kClipFrameSeconds) {
                    beyond << QString(" %1 ms at %2 s")
                                      .arg(late.back(), 0, 'f', 0)
                                      .arg(Seconds(event.heardAt - jumpTimes.front()).count(), 0, 'f', 1) +
                                  dropouts.stallNear(event.heardAt);
                }
            }
        }
        const auto median = [](auto values) {
            return std::ranges::sort(values), values.at(values.size() / 2);
        };
        std::printf("%d s: %d MB; %d open files; %zu flashes late by %.0f to %.0f ms, median %.0f; %lld "
                    "beyond a frame%s\n",
                    seconds, median(megabytes), median(files), late.size(), std::ranges::min(late),
                    std::ranges::max(late), median(late), beyond.size(), qPrintable(beyond.join(',')));
        // After a jump the sound waits for the picture, but even then it must not click.
        const int own = dropouts.report([&](int frame) {
            return std::ranges::any_of(jumps, [=](int jump) {
                return frame > jump - kRate / 5 && frame < jump + kJumpSeconds * kRate;
            });
        });
        std::fflush(stdout);
        desk_.server.start();

        first_ = first_.value_or(std::pair(median(megabytes), median(files)));
        return own == 0 && beyond.isEmpty() && median(megabytes) < 1.1 * first_.value().first &&
               median(files) <= first_.value().second + 2;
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
    // It is put on after four seconds, and then sways.
    std::jthread head_{[this](const std::stop_token& stop) {
        for (const Clock::time_point start = Clock::now(); !stop.stop_requested();
             std::this_thread::sleep_for(5ms)) {
            const double time = Seconds(Clock::now() - start).count();
            module_.turnTo(time < 4 ? Quat()
                                    : Quat::ofHead(60 + 25 * std::sin(time), 10 * std::sin(0.7 * time), 0));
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
    std::printf("%s", desk.messages().contains("keep up") ? "The sound's buffer grew.\n" : "");
    std::puts(isWell ? "All is well." : "FAILED");
    std::fflush(stdout);
    if (!isWell) {
        std::exit(1);
    }
}

} // namespace periphon::test
