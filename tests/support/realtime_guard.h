// Linking this replaces malloc, the locks and file calls of the whole program by counting ones, and puts
// every PortAudio callback under a guard.
#pragma once

namespace periphon::test {

/// While one lives, each allocation, release, lock, wait or file call on its thread is an offence.
class RealtimeGuard {
public:
    RealtimeGuard();
    ~RealtimeGuard();
    RealtimeGuard(const RealtimeGuard&) = delete;
    RealtimeGuard& operator=(const RealtimeGuard&) = delete;

    /// Since the last call, on all threads.
    static int takeOffences();
    static int guardedCallbacks();
};

} // namespace periphon::test
