#pragma once

// The queue orders memory with fences, which ThreadSanitizer cannot see. It tells Clang and GCC 14 about
// them, and this tells an older GCC.
#if defined(__SANITIZE_THREAD__) && !defined(__clang__) && __GNUC__ < 14
#include <sanitizer/tsan_interface.h>
namespace periphon {
inline int queueFence = 0;
}
#define AE_TSAN_ANNOTATE_RELEASE() __tsan_release(&periphon::queueFence)
#define AE_TSAN_ANNOTATE_ACQUIRE() __tsan_acquire(&periphon::queueFence)
#endif

#include <readerwriterqueue.h>

namespace periphon {

/// For one writing thread and one reading thread.
template <typename T>
using WaitFreeQueue = moodycamel::ReaderWriterQueue<T>;

} // namespace periphon
