#include "engine/platform/realtime.h"

#include <algorithm>

#include <pthread.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace periphon {
namespace {

/// From Linux 6.12 on, a thread that asks for short turns on the processor is woken sooner, and needs no
/// permission for it. 0 is the usual length.
void askForTurnsOf([[maybe_unused]] std::uint64_t nanoseconds) {
#if defined(__linux__)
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
#endif
}

void lowerThisThreadTo([[maybe_unused]] int niceness) {
#if defined(__linux__) // elsewhere this would lower the whole process
    setpriority(PRIO_PROCESS, 0, std::max(niceness, getpriority(PRIO_PROCESS, 0)));
#endif
}

} // namespace

#if defined(__SSE2__)
ScopedNoDenormals::ScopedNoDenormals() : saved_(_mm_getcsr()) {
    constexpr unsigned kFlushToZeroAndDenormalsAreZero = 0x8040;
    _mm_setcsr(saved_ | kFlushToZeroAndDenormalsAreZero);
}
ScopedNoDenormals::~ScopedNoDenormals() {
    _mm_setcsr(saved_);
}
#elif defined(__aarch64__)
ScopedNoDenormals::ScopedNoDenormals() {
    constexpr std::uint64_t kFlushToZero = 1U << 24U;
    asm volatile("mrs %0, fpcr" : "=r"(saved_));
    asm volatile("msr fpcr, %0" : : "r"(saved_ | kFlushToZero));
}
ScopedNoDenormals::~ScopedNoDenormals() {
    asm volatile("msr fpcr, %0" : : "r"(saved_));
}
#else
ScopedNoDenormals::ScopedNoDenormals() = default;
ScopedNoDenormals::~ScopedNoDenormals() = default;
#endif

ScopedRealtimePriority::ScopedRealtimePriority() {
    sched_param parameters{};
    pthread_getschedparam(pthread_self(), &savedPolicy_, &parameters);
    savedPriority_ = parameters.sched_priority;
    // A client belongs below its server: PulseAudio runs at 5, JACK at 10 and PipeWire higher.
    constexpr int kPriority = 4;
    parameters.sched_priority = std::max(kPriority, sched_get_priority_min(SCHED_FIFO));
    granted_ = pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters) == 0;
    if (!granted_) {
        askForTurnsOf(500'000);
    }
}

ScopedRealtimePriority::~ScopedRealtimePriority() {
    sched_param parameters{};
    parameters.sched_priority = savedPriority_;
    pthread_setschedparam(pthread_self(), savedPolicy_, &parameters);
    if (!granted_) {
        askForTurnsOf(0);
    }
}

void nameThisThread(const char* name) {
    pthread_setname_np(pthread_self(), name);
}

void yieldToSound() {
    // Real-time sound needs little room made for it, and all that is given up also goes to other programs.
    const bool isSoundRealtime = ScopedRealtimePriority().granted();
    lowerThisThreadTo(isSoundRealtime ? 1 : 8);
}

void yieldToPicture() {
    lowerThisThreadTo(14);
}

} // namespace periphon
