// This differs by processor, and not by operating system.
#include "engine/platform/realtime.h"

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace periphon {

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

} // namespace periphon
