// Preloaded into the player, it stands in for a drive that stops answering: while the file that
// PERIPHON_TEST_STALL names exists, every call that touches a path with "stalling-drive" in it waits.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

bool isStalled() {
    const char* flag = std::getenv("PERIPHON_TEST_STALL");
    const int before = errno;
    const bool exists = flag != nullptr && syscall(SYS_faccessat, AT_FDCWD, flag, F_OK) == 0;
    errno = before;
    return exists;
}

void waitFor(const char* path) {
    while (path != nullptr && std::strstr(path, "stalling-drive") != nullptr && isStalled()) {
        usleep(20'000);
    }
}

void waitFor(int descriptor) {
    if (isStalled()) {
        std::array<char, 32> link{};
        std::array<char, 1024> path{};
        std::snprintf(link.data(), link.size(), "/proc/self/fd/%d", descriptor);
        syscall(SYS_readlinkat, AT_FDCWD, link.data(), path.data(), path.size() - 1);
        waitFor(path.data());
    }
}

} // namespace

// Each is passed on as whole registers, which spares repeating the C library's declarations.
#define STALL(name, subject)                                                                                 \
    extern "C" long stalling_##name(char* a, char* b, char* c, char* d, char* e) __asm__(#name);             \
    long stalling_##name(char* a, char* b, char* c, char* d, char* e) {                                      \
        static const auto real =                                                                             \
            reinterpret_cast<long (*)(char*, char*, char*, char*, char*)>(dlsym(RTLD_NEXT, #name));          \
        waitFor(subject);                                                                                    \
        return real(a, b, c, d, e);                                                                          \
    }

STALL(read, static_cast<int>(reinterpret_cast<long>(a)))
STALL(open, a)
STALL(open64, a)
STALL(fopen64, a)
STALL(stat, a)
STALL(stat64, a)
STALL(lstat, a)
STALL(access, a)
STALL(realpath, a)
STALL(statx, b)
