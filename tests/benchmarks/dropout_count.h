#pragma once

#include "engine/platform/pipewire_jack.h"
#include "tests/benchmarks/bare_stream.h"
#include "tests/benchmarks/stall_witness.h"
#include "tests/benchmarks/watching.h"

#include <cstdio>

namespace periphon::test {

/// Counts the dropouts in a steady low tone, from its making until `stop`. A bare stream runs beside it on a
/// sink of its own: where that breaks too, the whole computer stood still.
class DropoutCount {
public:
    explicit DropoutCount(const Recorder& recorder, int queuedFrames = 512) : recorder_(recorder) {
        static int sinks = 0;
        const QString sink = QString("bare%1").arg(++sinks);
        run("pactl", {"load-module", "module-null-sink", "sink_name=" + sink, "rate=48000",
                      "format=float32le", "norewinds=1"});
        if (pipeWireAnswers()) {
            shareClockWithDesk(sink);
        }
        baseline_ = std::make_unique<Recorder>(2, sink);
        qputenv("PULSE_SINK", sink.toUtf8());
        qputenv("PIPEWIRE_NODE", sink.toUtf8());
        bare_ = std::make_unique<BareStream>(queuedFrames);
        qunsetenv("PIPEWIRE_NODE");
        qunsetenv("PULSE_SINK");
        waitForSound(*baseline_);
        first_ = recorder.frames();
        bareFirst_ = baseline_->frames();
    }

    void stop() {
        frames_ = std::min(recorder_.frames() - first_, baseline_->frames() - bareFirst_);
        bare_.reset();
    }

    /// Prints them, and returns how many the player had alone. In a frame of the recording that `mayPause`,
    /// only a click counts.
    int report(const std::function<bool(int)>& mayPause = {}) const {
        const std::vector<double> all = timesIn(recorder_, first_, mayPause);
        const std::vector<double> bare = timesIn(*baseline_, bareFirst_, {});
        const auto alone = [](std::vector<double> times, const std::vector<double>& others) {
            std::erase_if(times, [&](double time) {
                return std::ranges::any_of(others,
                                           [=](double other) { return std::abs(time - other) < 0.5; });
            });
            return times;
        };
        QStringList own;
        for (const double time : alone(all, bare)) {
            own << QString(" at %1 s").arg(time, 0, 'f', 1) +
                       stallNear(recorder_.timeOf(first_ + static_cast<int>((time + 0.05) * kRate)));
        }
        std::printf("  tenths of a second with a dropout: %zu, and %zu in the bare stream; %zu in the bare "
                    "stream alone; %lld in the player alone%s\n",
                    all.size(), bare.size(), alone(bare, all).size(), own.size(), qPrintable(own.join(',')));
        if (witness_.isWatching()) {
            std::printf("  a core stood still for over 5 ms %td times\n", witness_.countLongerThan(0.005));
        }
        return static_cast<int>(own.size());
    }

    /// Empty unless a core stood still at about that time.
    QString stallNear(Clock::time_point time) const {
        const auto [longest, total] = witness_.stallsNear(time, 0.1);
        return total > 0 ? QString(" (cores stood still for %1 ms, and %2 ms at once)")
                               .arg(1000 * total, 0, 'f', 0)
                               .arg(1000 * longest, 0, 'f', 0)
                         : "";
    }

private:
    /// Each sink would have a clock of its own, which a stall finds at another point of its cycle. Sinks that
    /// are linked have one, as two programs on one sound card do.
    static void shareClockWithDesk(const QString& sink) {
        run("pactl", {"load-module", "module-null-sink", "sink_name=tie" + sink});
        for (const QString& source : {QString("desk"), sink}) {
            if (!eventually([&] {
                    return run("pw-link", {source + ":monitor_FL", "tie" + sink + ":playback_FL"}).status ==
                           0;
                })) {
                qFatal("PipeWire's sinks cannot be linked");
            }
        }
    }

    /// A dropout leaves a click, or a hole.
    std::vector<double> timesIn(const Recorder& recorder, int first,
                                const std::function<bool(int)>& mayPause) const {
        constexpr int kWindow = kRate / 10;
        constexpr int kOverlap = 400;
        std::vector<double> times;
        for (int start = 0; start + kWindow + kOverlap < frames_; start += kWindow) {
            const AudioBuffer sound = recorder.sound(first + start, kWindow + kOverlap);
            const double level = peak(sound.channel(0));
            const bool clicks =
                level > 0 && clickDecibels(sound.channel(0)) + decibels(level / std::max(level, 0.1)) > -50;
            if (clicks || (rms(sound.channel(0)) < 0.02 && !(mayPause && mayPause(first + start)))) {
                times.push_back(static_cast<double>(start) / kRate);
            }
        }
        return times;
    }

    const Recorder& recorder_;
    StallWitness witness_;
    std::unique_ptr<Recorder> baseline_;
    std::unique_ptr<BareStream> bare_;
    int first_ = 0;
    int bareFirst_ = 0;
    int frames_ = 0;
};

} // namespace periphon::test
