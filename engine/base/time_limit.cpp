#include "engine/base/time_limit.h"

#include <future>
#include <thread>
#include <utility>

namespace periphon {
namespace {

std::atomic<int> overdueJobs = 0;

} // namespace

bool TimeLimit::run(std::function<void()> job) {
    std::promise<void> ended;
    const std::future<void> end = ended.get_future();
    std::promise<bool> isLate;
    std::thread thread(
        [this, job = std::move(job), ended = std::move(ended), wasLate = isLate.get_future()]() mutable {
            std::exchange(job, nullptr)();
            ended.set_value();
            if (wasLate.get()) {
                --overdue_;
                --overdueJobs;
            }
        });
    if (end.wait_for(patience_) == std::future_status::ready) {
        isLate.set_value(false);
        thread.join();
        return true;
    }
    ++overdue_;
    ++overdueJobs;
    isLate.set_value(true);
    thread.detach();
    return false;
}

bool TimeLimit::isAnyOverdue() {
    return overdueJobs > 0;
}

} // namespace periphon
