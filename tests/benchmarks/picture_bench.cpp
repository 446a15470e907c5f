#include "engine/system/realtime.h"
#include "tests/benchmarks/dropout_count.h"
#include "tests/benchmarks/measures.h"
#include "tests/benchmarks/watching.h"
#include "tests/support/oracles.h"

#include <QElapsedTimer>
#include <cstdio>

namespace periphon::test {

namespace {

using namespace std::chrono_literals;

/// A busy picture with two bands: that on the horizon changes with each frame, and the one above it along its
/// length.
QString bandedClip(int width, int seconds) {
    const QString band =
        QString("color=black:%1x2:r=30,geq=lum='%2':cb=128:cr=128,scale=" + QString::number(width) + ":" +
                QString::number(width / 48) + ":flags=neighbor");
    ffmpeg({"-filter_complex",
            QString("testsrc2=%1x%2:r=30[busy];").arg(width).arg(width / 2) +
                band.arg("2", "20+28*mod(N,8)") + "[count];" + band.arg("960", "20+13*mod(X,16)") +
                "[ruler];[busy][count]overlay=0:H/2-h/2[one];[one][ruler]overlay=0:H/2-2*h",
            "-frames:v", "120", "-c:v", "libx264", "-preset", "veryfast", "-b:v",
            QString::number(width * width * 2), "-pix_fmt", "yuv420p", scratch("bands.mp4")});
    ffmpeg({"-stream_loop", "-1", "-i", scratch("bands.mp4"), "-stream_loop", "-1", "-guess_layout_max", "0",
            "-i", writeSound("tone.wav", encode(sine(200, kRate), {40_deg}, 3).view()), "-t",
            QString::number(seconds), "-c:v", "copy", "-c:a", "pcm_s16le", scratch("banded.mov")});
    return scratch("banded.mov");
}

struct Changes {
    void see(int value) {
        if (std::abs(std::exchange(last, value) - value) > 7) {
            times.push_back(Clock::now());
        }
    }
    double longestWait() const {
        double longest = 0;
        for (std::size_t index = 1; index < times.size(); ++index) {
            longest = std::max(longest, Seconds(times[index] - times[index - 1]).count());
        }
        return longest;
    }

    int last = 0;
    std::vector<Clock::time_point> times;
};

void measurePlayer(Desk& desk, const QString& clip, int seconds) {
    const Recorder recorder;
    const double launch = secondsToSound(desk, recorder, clip);
    desk.waitForWindow();
    Screen::xdotool("mousemove 640 348 mousedown 1");
    DropoutCount dropouts(recorder);
    Changes frames;
    Changes views;
    const double busyBefore = processorSecondsOf(desk.player, "");
    const int first = recorder.frames();
    {
        const std::jthread watcher([&](const std::stop_token& stop) {
            const ScopedRealtimePriority prompt;
            for (; !stop.stop_requested(); std::this_thread::sleep_for(2ms)) {
                frames.see(qGray(desk.screen.live().pixel(640, 340)));
                views.see(qGray(desk.screen.live().pixel(640, 238)));
            }
        });
        while (recorder.frames() - first < seconds * kRate) {
            Screen::xdotool(mouseSweep(0));
        }
    }
    dropouts.stop();
    const double took = static_cast<double>(recorder.frames() - first) / kRate;
    const double shown = static_cast<double>(frames.times.size()) / took;
    std::printf(
        "  Periphon: %.1f frames a second shown and %.1f dropped; the view moves %.1f times a second, and "
        "waits %.0f ms at most; %.0f %% of a core; %d MB; sound after %.2f s\n",
        shown, std::max(0.0, 30 - shown), static_cast<double>(views.times.size()) / took,
        1000 * views.longestWait(), 100 * (processorSecondsOf(desk.player, "") - busyBefore) / took,
        megabytesOf(desk.player, "VmHWM"), launch);
    Screen::xdotool("mouseup 1");
    desk.quit();
    dropouts.report();
}

void measureFfmpeg(const QString& clip) {
    constexpr int kFrames = 150;
    const Outcome outcome = run(
        "/usr/bin/time",
        {"-f", "%e %P %M", "ffmpeg", "-v", "error", "-i", clip, "-an", "-frames:v", QString::number(kFrames),
         "-vf", "sendcmd=c='0-1000 [expr] v360 yaw 1',v360=e:flat:w=1280:h=720:h_fov=100:v_fov=67.7", "-f",
         "null", "-"});
    const QStringList figures = outcome.errors.trimmed().section('\n', -1).split(' ');
    std::printf("  v360, shown nowhere: %.1f frames a second; %s of a core; %d MB%s\n",
                kFrames / figures.at(0).toDouble(), qPrintable(figures.at(1)), figures.at(2).toInt() / 1024,
                outcome.status == 0 ? "" : "; FAILED");
}

} // namespace

void measurePicture(Desk& desk, int seconds) {
    for (const int width : {1920, 3840}) {
        std::printf("%dx%d:\n", width, width / 2);
        const QString clip = bandedClip(width, seconds + 20);
        measurePlayer(desk, clip, seconds);
        measureFfmpeg(clip);
    }
}

} // namespace periphon::test
