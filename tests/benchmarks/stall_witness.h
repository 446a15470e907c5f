#pragma once

#include "engine/base/play_position.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <vector>

#include <sched.h>

namespace periphon::test {

/// Notes when a core stands still. A thread on each, above every other in priority, wakes each millisecond;
/// only the machine itself, or its host, can make it late. It needs root, and notes nothing without.
class StallWitness {
public:
    StallWitness() {
        for (unsigned core = 0; core < std::thread::hardware_concurrency(); ++core) {
            threads_.emplace_back([this, core](const std::stop_token& stop) { watch(core, stop); });
        }
    }

    bool isWatching() const { return isWatching_; }

    struct Stalls {
        double longestSeconds = 0;
        double totalSeconds = 0; ///< of all cores
    };

    /// Those within `reachSeconds` of a time.
    Stalls stallsNear(Clock::time_point time, double reachSeconds) const {
        const std::lock_guard lock(mutex_);
        Stalls near;
        for (const auto& [end, seconds] : stalls_) {
            if (std::abs(Seconds(end - time).count()) < reachSeconds + seconds) {
                near = {std::max(near.longestSeconds, seconds), near.totalSeconds + seconds};
            }
        }
        return near;
    }

    std::ptrdiff_t countLongerThan(double limitSeconds) const {
        const std::lock_guard lock(mutex_);
        return std::ranges::count_if(stalls_, [=](const auto& stall) { return stall.second > limitSeconds; });
    }

private:
    void watch(unsigned core, const std::stop_token& stop) {
        constexpr double kShortestNotedSeconds = 0.003;
        cpu_set_t cores{};
        CPU_SET(core, &cores);
        const sched_param highest{sched_get_priority_max(SCHED_FIFO)};
        if (sched_setaffinity(0, sizeof cores, &cores) != 0 ||
            sched_setscheduler(0, SCHED_FIFO, &highest) != 0) {
            return;
        }
        isWatching_ = true;
        while (!stop.stop_requested()) {
            const Clock::time_point due = after(Clock::now(), 0.001);
            std::this_thread::sleep_until(due);
            if (const Clock::time_point now = Clock::now(); now > after(due, kShortestNotedSeconds)) {
                const std::lock_guard lock(mutex_);
                stalls_.emplace_back(now, Seconds(now - due).count());
            }
        }
    }

    std::atomic<bool> isWatching_ = false;
    mutable std::mutex mutex_;
    std::vector<std::pair<Clock::time_point, double>> stalls_;
    std::vector<std::jthread> threads_; // last, so that they end first
};

} // namespace periphon::test
