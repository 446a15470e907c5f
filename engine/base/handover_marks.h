// ThreadSanitizer cannot see the locks inside Qt. These tell it of a handover that Qt makes between threads,
// and do nothing in other builds.
#pragma once

#if defined(__SANITIZE_THREAD__)
#include <sanitizer/tsan_interface.h>
#endif

namespace periphon {

inline void markSent([[maybe_unused]] void* parcel) {
#if defined(__SANITIZE_THREAD__)
    __tsan_release(parcel);
#endif
}

inline void markReceived([[maybe_unused]] void* parcel) {
#if defined(__SANITIZE_THREAD__)
    __tsan_acquire(parcel);
#endif
}

} // namespace periphon
