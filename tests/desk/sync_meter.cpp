#include "tests/desk/sync_meter.h"

#include "engine/platform/realtime.h"

namespace periphon::test {

using namespace std::chrono_literals;

SyncMeter::SyncMeter(const Screen& screen, const Recorder& recorder, QPoint middle)
    : recorder_(recorder), firstFrame_(recorder.frames()),
      thread_([this, &screen, middle] { watch(screen.live(), middle); }) {}

SyncMeter::~SyncMeter() {
    stopping_ = true;
    if (thread_.joinable()) {
        thread_.join();
    }
}

void SyncMeter::watch(const QImage& live, QPoint middle) {
    const ScopedRealtimePriority prompt;
    for (bool wasLit = false; !stopping_; std::this_thread::sleep_for(1ms)) {
        const bool lit = qGray(live.pixel(middle)) > 200;
        if (lit && !wasLit) {
            flashes_.push_back(Clock::now());
        }
        wasLit = lit;
    }
}

std::vector<int> SyncMeter::findClicks(std::span<const float> sound) {
    std::vector<int> clicks;
    for (int frame = 0; frame < std::ssize(sound); ++frame) {
        if (std::abs(sound[frame]) > 0.05F) {
            clicks.push_back(frame);
            frame += kRate / 20;
        }
    }
    return clicks;
}

std::vector<SyncMeter::Event> SyncMeter::finish(Finder find) {
    const int endFrame = recorder_.frames();
    std::this_thread::sleep_for(400ms); // for the last click's flash, however late
    stopping_ = true;
    thread_.join();

    const AudioBuffer sound = recorder_.sound(firstFrame_, endFrame - firstFrame_);
    std::vector<Event> events;
    for (const int frame : find(sound.channel(0))) {
        Event& event = events.emplace_back(Event{recorder_.timeOf(firstFrame_ + frame), INFINITY});
        for (const Clock::time_point flash : flashes_) {
            const double late = Seconds(flash - event.heardAt).count();
            event.pictureLateSeconds =
                std::abs(late) < std::abs(event.pictureLateSeconds) ? late : event.pictureLateSeconds;
        }
    }
    return events;
}

} // namespace periphon::test
