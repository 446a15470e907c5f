// For calls into a library that may never return.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>

namespace periphon {

/// Counts the calls of one kind that were given up on and still run. Make it static, so that it outlives
/// them.
class TimeLimit {
public:
    constexpr explicit TimeLimit(std::chrono::milliseconds patience) : patience_(patience) {}

    /// Runs the job on a thread of its own, and returns whether it ended in time. If not, the job is left
    /// running, so it must own all that it uses.
    bool run(std::function<void()> job);
    bool isOverdue() const { return overdue_ > 0; }

    /// Whether a job of any kind is overdue. Its library's exit handlers may then hang too.
    static bool isAnyOverdue();

private:
    std::chrono::milliseconds patience_;
    std::atomic<int> overdue_ = 0;
};

} // namespace periphon
