#pragma once

#include <cstdlib>

#if defined(__GLIBC__)
#include <malloc.h>
#endif

namespace periphon {

/// Each film brings new threads, and glibc would keep the frames that each has freed, in an arena of its own.
inline void returnLargeBlocksWhenFreed() {
#if defined(__GLIBC__)
    mallopt(M_MMAP_THRESHOLD, 256 * 1024);
#endif
}

/// The smaller blocks of a film or a sound that has ended stay in those arenas, some megabytes in each, and
/// there are eight arenas for each core. This locks each in turn, so it is not for a thread of spare time.
inline void returnFreedMemory() {
#if defined(__GLIBC__)
    malloc_trim(0);
#endif
}

} // namespace periphon
