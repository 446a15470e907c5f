#include "engine/base/parallel_loop.h"

#include "engine/platform/realtime.h"

#include <algorithm>

namespace periphon {

ParallelLoop::ParallelLoop() {
    constexpr unsigned kMostThreads = 8; // memory bandwidth limits any more
    for (unsigned thread = 1; thread < std::min(std::thread::hardware_concurrency(), kMostThreads);
         ++thread) {
        helpers_.emplace_back([this](const std::stop_token& stop) {
            nameThisThread("loop helper");
            std::unique_lock lock(mutex_);
            while (begun_.wait(lock, stop, [this] { return taken_ < count_; })) {
                workOn(lock);
            }
        });
    }
}

void ParallelLoop::run(int count, const std::function<void(int)>& work) {
    std::unique_lock lock(mutex_);
    work_ = &work;
    count_ = count;
    taken_ = done_ = 0;
    if (count > 1) {
        begun_.notify_all();
    }
    workOn(lock);
    ended_.wait(lock, [this] { return done_ == count_; });
}

void ParallelLoop::workOn(std::unique_lock<std::mutex>& lock) {
    while (taken_ < count_) {
        const int index = taken_++;
        lock.unlock();
        (*work_)(index);
        lock.lock();
        if (++done_ == count_) {
            ended_.notify_one();
        }
    }
}

} // namespace periphon
