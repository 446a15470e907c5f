#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace periphon {

/// Spreads a loop over the cores. Its threads inherit the priority of the thread that constructs it. Only one
/// thread may use it at a time, and never the audio thread.
class ParallelLoop {
public:
    ParallelLoop();

    /// Returns when `work` has run for each index below `count`. `work` must not throw. The caller takes
    /// indices too, so a helper thread that is not scheduled in time delays nothing.
    void run(int count, const std::function<void(int)>& work);

private:
    void workOn(std::unique_lock<std::mutex>& lock);

    std::mutex mutex_;
    std::condition_variable_any begun_;
    std::condition_variable ended_;
    const std::function<void(int)>* work_ = nullptr;
    int count_ = 0;
    int taken_ = 0;
    int done_ = 0;
    std::vector<std::jthread> helpers_; // last, so that they end first
};

} // namespace periphon
