#pragma once

#include "engine/base/time_limit.h"
#include "engine/platform/realtime.h"
#include "engine/playback/head_motion.h"

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

namespace periphon {

/// A VR headset as a tracker. Its runtime forecasts better than we can, so it is asked for the very moment at
/// which the sound will be heard, and nothing is added to its answer.
class HeadsetLink {
public:
    static constexpr std::chrono::milliseconds kTimeBetweenQuestions{2};

    struct Source {
        std::function<std::optional<Orientation>(Clock::time_point)> poseAt;
        std::function<double()> secondsUntilHeard;
    };

    /// While there is no pose, the last one holds. All three functions are called on a thread of the link's
    /// own, because a runtime can hang. Only `poseAt` may outlast the link.
    HeadsetLink(Source source, std::function<void(const HeadMotion&)> moved)
        : thread_(std::make_shared<std::thread>(ask, gate_, std::move(source), std::move(moved))) {}
    ~HeadsetLink() {
        {
            const std::lock_guard lock(gate_->mutex);
            gate_->isOpen = false;
        }
        static TimeLimit ending(std::chrono::milliseconds(500));
        ending.run([thread = thread_] { thread->join(); });
    }

private:
    struct Gate {
        std::mutex mutex;
        bool isOpen = true;
    };

    static void ask(const std::shared_ptr<Gate>& gate, const Source& source,
                    const std::function<void(const HeadMotion&)>& moved) {
        nameThisThread("headset pose");
        for (std::unique_lock lock(gate->mutex); gate->isOpen; lock.lock()) {
            const Clock::time_point now = Clock::now();
            // On average, a pose is half a polling interval old when the sound uses it.
            const double ahead = source.secondsUntilHeard() + Seconds(kTimeBetweenQuestions).count() / 2;
            lock.unlock();
            const std::optional<Orientation> pose = source.poseAt(after(now, ahead));
            lock.lock();
            if (pose && gate->isOpen) {
                moved({.reading = *pose, .arrivedAt = now});
            }
            lock.unlock();
            std::this_thread::sleep_until(now + kTimeBetweenQuestions);
        }
    }

    const std::shared_ptr<Gate> gate_ = std::make_shared<Gate>();
    const std::shared_ptr<std::thread> thread_;
};

} // namespace periphon
