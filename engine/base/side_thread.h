#pragma once

#include <condition_variable>
#include <functional>
#include <future>
#include <thread>

namespace periphon {

/// Does one job at a time beside its owner's work, without starting a thread for each.
class SideThread {
public:
    /// After `wait`.
    void start(std::function<void()> job) {
        const std::lock_guard lock(mutex_);
        job_ = std::packaged_task<void()>(std::move(job));
        result_ = job_.get_future();
        wake_.notify_one();
    }

    /// Throws what the job threw.
    void wait() {
        if (result_.valid()) {
            result_.get();
        }
    }

private:
    void run(const std::stop_token& stop) {
        for (std::unique_lock lock(mutex_); wake_.wait(lock, stop, [this] { return job_.valid(); });
             lock.lock()) {
            std::packaged_task<void()> job = std::move(job_);
            lock.unlock();
            job();
        }
    }

    std::mutex mutex_;
    std::condition_variable_any wake_;
    std::packaged_task<void()> job_;
    std::future<void> result_;
    std::jthread thread_{[this](const std::stop_token& stop) { run(stop); }}; // last, so that it ends first
};

} // namespace periphon
