// For ThreadSanitizer only. QProcess starts a child that shares its parent's memory. The sanitizer switches
// itself off in the child, and so in the parent's thread too. This gives the child a copy instead.
#include <cstdarg>

#include <dlfcn.h>
#include <sched.h>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int clone(int (*start)(void*), void* stack, int flags, void* argument, ...) noexcept {
    va_list rest;
    va_start(rest, argument);
    int* const descriptor = va_arg(rest, int*);
    va_end(rest);
    const auto next = reinterpret_cast<decltype(&clone)>(dlsym(RTLD_NEXT, "clone"));
    return next(start, stack, flags & ~CLONE_VM, argument, descriptor, nullptr, nullptr);
}
