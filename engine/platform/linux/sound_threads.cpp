#include "engine/platform/sound_threads.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <fstream>

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

namespace periphon {
namespace {

std::array<std::atomic<int>, 8> limitedThreads{};

/// The system sends SIGXCPU at the soft limit, and then moves that limit on by a second.
void warnAtHalfTheLimit() {
    rlimit limit{};
    getrlimit(RLIMIT_RTTIME, &limit);
    limit.rlim_cur = limit.rlim_max / 2;
    setrlimit(RLIMIT_RTTIME, &limit);
}

void giveUpPriority(int /*signal*/) {
    const int savedError = errno;
    const sched_param ordinary{};
    for (const std::atomic<int>& thread : limitedThreads) {
        // The signal 0 fails for a number that has since gone to another program's thread.
        if (thread > 0 && tgkill(getpid(), thread, 0) == 0) {
            sched_setscheduler(thread, SCHED_OTHER | SCHED_RESET_ON_FORK, &ordinary);
        }
    }
    warnAtHalfTheLimit();
    errno = savedError;
}

} // namespace

int thisThreadId() {
    return gettid();
}

bool isRealtimeThread(int threadId) {
    const int policy = threadId > 0 ? sched_getscheduler(threadId) & ~SCHED_RESET_ON_FORK : SCHED_OTHER;
    return policy == SCHED_FIFO || policy == SCHED_RR;
}

std::vector<int> threadsNamed(const char* name) {
    std::vector<int> threads;
    std::error_code error;
    for (std::filesystem::directory_iterator task("/proc/self/task", error), end; !error && task != end;
         task.increment(error)) {
        std::ifstream file(task->path() / "comm");
        if (std::string found; std::getline(file, found) && found == name) {
            threads.push_back(std::stoi(task->path().filename().string()));
        }
    }
    return threads;
}

void limitRealtimeRuns(std::int64_t limitMicroseconds, const std::vector<int>& threadIds) {
    for (std::size_t index = 0; index < limitedThreads.size(); ++index) {
        limitedThreads.at(index) = index < threadIds.size() ? threadIds[index] : 0;
    }
    struct sigaction action {};
    action.sa_handler = giveUpPriority;
    action.sa_flags = SA_RESTART;
    sigaction(SIGXCPU, &action, nullptr);

    rlimit limit{};
    getrlimit(RLIMIT_RTTIME, &limit);
    limit.rlim_cur = limit.rlim_max = std::min<rlim_t>(limit.rlim_max, limitMicroseconds);
    setrlimit(RLIMIT_RTTIME, &limit);
    warnAtHalfTheLimit();
}

} // namespace periphon
