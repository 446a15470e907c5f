#include "engine/base/time_limit.h"

#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>

namespace periphon {
namespace {

std::atomic<int> overdueJobs = 0;

struct JobProgress {
    std::mutex mutex;
    std::condition_variable ended;
    bool hasEnded = false;
    bool isOverdue = false;
};

} // namespace

bool TimeLimit::run(std::function<void()> job) {
    const auto progress = std::make_shared<JobProgress>();
    std::thread thread([this, progress, job = std::move(job)]() mutable {
        std::exchange(job, nullptr)();
        const std::lock_guard lock(progress->mutex);
        progress->hasEnded = true;
        if (progress->isOverdue) {
            --overdue_;
            --overdueJobs;
        }
        progress->ended.notify_one();
    });
    std::unique_lock lock(progress->mutex);
    if (progress->ended.wait_for(lock, patience_, [&] { return progress->hasEnded; })) {
        thread.join();
        return true;
    }
    progress->isOverdue = true;
    ++overdue_;
    ++overdueJobs;
    thread.detach();
    return false;
}

bool TimeLimit::isAnyOverdue() {
    return overdueJobs > 0;
}

} // namespace periphon
