#include "engine/platform/realtime.h"

#include <algorithm>

#include <pthread.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace periphon {
namespace {

/// From Linux 6.12 on, a thread that asks for a short time slice is woken sooner, and needs no
/// permission for it. 0 is the usual length.
void requestTimeSlice(std::uint64_t nanoseconds) {
    struct { // the first version of the kernel's sched_attr
        std::uint32_t size, policy;
        std::uint64_t flags;
        std::int32_t nice;
        std::uint32_t priority;
        std::uint64_t runtime, deadline, period;
    } attributes{};
    if (syscall(SYS_sched_getattr, 0, &attributes, sizeof attributes, 0) == 0 &&
        attributes.policy == SCHED_OTHER) {
        attributes.runtime = nanoseconds;
        syscall(SYS_sched_setattr, 0, &attributes, 0);
    }
}

void lowerThisThreadTo(int niceness) {
    setpriority(PRIO_PROCESS, 0, std::max(niceness, getpriority(PRIO_PROCESS, 0)));
}

} // namespace

ScopedRealtimePriority::ScopedRealtimePriority() {
    sched_param parameters{};
    pthread_getschedparam(pthread_self(), &savedPolicy_, &parameters);
    savedPriority_ = parameters.sched_priority;
    // A client belongs below its server: PulseAudio runs at 5, JACK at 10 and PipeWire higher.
    constexpr int kPriority = 4;
    parameters.sched_priority = std::max(kPriority, sched_get_priority_min(SCHED_FIFO));
    granted_ = pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters) == 0;
    if (!granted_) {
        requestTimeSlice(500'000);
    }
}

ScopedRealtimePriority::~ScopedRealtimePriority() {
    sched_param parameters{};
    parameters.sched_priority = savedPriority_;
    pthread_setschedparam(pthread_self(), savedPolicy_, &parameters);
    if (!granted_) {
        requestTimeSlice(0);
    }
}

void nameThisThread(const char* name) {
    pthread_setname_np(pthread_self(), name);
}

void yieldToSound() {
    // Real-time sound needs little help, and a lower priority also gives way to other programs.
    const bool isSoundRealtime = ScopedRealtimePriority().granted();
    lowerThisThreadTo(isSoundRealtime ? 1 : 8);
}

void yieldToPicture() {
    lowerThisThreadTo(14);
}

} // namespace periphon
