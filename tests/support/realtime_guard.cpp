#include "tests/support/realtime_guard.h"

#include <portaudio.h>

#include <atomic>
#include <cstdio>

#include <dlfcn.h>
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>

namespace {

thread_local bool guarded = false;
std::atomic<int> offences = 0;
std::atomic<int> callbacks = 0;
std::atomic<PaStreamCallback*> realCallback = nullptr;

void offend() {
    if (guarded) {
        ++offences;
    }
}

// A function-local static would take a lock of its own, so the cache is a plain atomic.
template <auto Function, typename... Arguments>
auto countAndCall(const char* name, Arguments... arguments) {
    static constinit std::atomic<void*> next = nullptr;
    if (next == nullptr) {
        next = dlsym(RTLD_NEXT, name);
    }
    offend();
    return reinterpret_cast<decltype(Function)>(next.load())(arguments...);
}

int guardedCallback(const void* input, void* output, unsigned long frames,
                    const PaStreamCallbackTimeInfo* times, PaStreamCallbackFlags flags, void* user) {
    const periphon::test::RealtimeGuard guard;
    ++callbacks;
    return realCallback.load()(input, output, frames, times, flags, user);
}

} // namespace

// These are the C library's names.
// NOLINTBEGIN(readability-*, bugprone-reserved-identifier)
extern "C" {

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
// A sanitizer owns malloc, and calls these.
void __sanitizer_malloc_hook(const volatile void* /*memory*/, size_t /*size*/) {
    offend();
}
void __sanitizer_free_hook(const volatile void* /*memory*/) {
    offend();
}
#else
void* __libc_malloc(size_t);
void* __libc_calloc(size_t, size_t);
void* __libc_realloc(void*, size_t);
void* __libc_memalign(size_t, size_t);
void __libc_free(void*);

void* malloc(size_t size) noexcept {
    return offend(), __libc_malloc(size);
}
void* calloc(size_t count, size_t size) noexcept {
    return offend(), __libc_calloc(count, size);
}
void* realloc(void* memory, size_t size) noexcept {
    return offend(), __libc_realloc(memory, size);
}
void* memalign(size_t alignment, size_t size) noexcept {
    return offend(), __libc_memalign(alignment, size);
}
void* aligned_alloc(size_t alignment, size_t size) noexcept {
    return memalign(alignment, size);
}
int posix_memalign(void** memory, size_t alignment, size_t size) noexcept {
    *memory = memalign(alignment, size);
    return *memory != nullptr ? 0 : -1;
}
void free(void* memory) noexcept {
    offend();
    __libc_free(memory);
}
#endif

int pthread_mutex_lock(pthread_mutex_t* mutex) noexcept {
    return countAndCall<pthread_mutex_lock>(__func__, mutex);
}
int pthread_mutex_trylock(pthread_mutex_t* mutex) noexcept {
    return countAndCall<pthread_mutex_trylock>(__func__, mutex);
}
int pthread_rwlock_rdlock(pthread_rwlock_t* lock) noexcept {
    return countAndCall<pthread_rwlock_rdlock>(__func__, lock);
}
int pthread_rwlock_wrlock(pthread_rwlock_t* lock) noexcept {
    return countAndCall<pthread_rwlock_wrlock>(__func__, lock);
}
int sem_wait(sem_t* semaphore) {
    return countAndCall<sem_wait>(__func__, semaphore);
}
ssize_t write(int file, const void* bytes, size_t size) {
    return countAndCall<write>(__func__, file, bytes, size);
}
size_t fwrite(const void* bytes, size_t size, size_t count, FILE* file) {
    return countAndCall<fwrite>(__func__, bytes, size, count, file);
}

PaError Pa_OpenStream(PaStream** stream, const PaStreamParameters* input, const PaStreamParameters* output,
                      double rate, unsigned long frames, PaStreamFlags flags, PaStreamCallback* callback,
                      void* user) {
    realCallback = callback;
    return countAndCall<Pa_OpenStream>(__func__, stream, input, output, rate, frames, flags, guardedCallback,
                                       user);
}
}
// NOLINTEND(readability-*, bugprone-reserved-identifier)

namespace periphon::test {

RealtimeGuard::RealtimeGuard() {
    guarded = true;
}

RealtimeGuard::~RealtimeGuard() {
    guarded = false;
}

int RealtimeGuard::takeOffences() {
    return offences.exchange(0);
}

int RealtimeGuard::guardedCallbacks() {
    return callbacks;
}

} // namespace periphon::test
