#include "engine/platform/process.h"

#include "engine/platform/memory.h"

#include <csignal>

#include <dlfcn.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/time.h>

namespace periphon {

std::filesystem::path pathOfPart(const std::string& name) {
    std::error_code error;
    const std::filesystem::path folder = std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
    for (const std::filesystem::path& part : {folder / name, folder / PERIPHON_INSTALLED_PARTS / name}) {
        if (part.is_absolute() && exists(part, error)) {
            return part;
        }
    }
    return {};
}

std::filesystem::path pathOfThisPart() {
    Dl_info part{};
    return dladdr(reinterpret_cast<void*>(&pathOfThisPart), &part) != 0 ? part.dli_fname : "";
}

void limitProcessorTime(double seconds) {
    const rlimit noCore{};
    setrlimit(RLIMIT_CORE, &noCore);
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, nullptr); // the parent may have blocked the timer's signal
    const auto microseconds = static_cast<long>(1e6 * seconds);
    const itimerval timer{{}, {microseconds / 1'000'000, microseconds % 1'000'000}};
    setitimer(ITIMER_PROF, &timer, nullptr);
}

void returnLargeBlocksWhenFreed() {
    mallopt(M_MMAP_THRESHOLD, 256 * 1024);
}

void returnFreedMemory() {
    malloc_trim(0);
}

} // namespace periphon
