// What an audio thread asks of the operating system and the processor.
#pragma once

#include <cstdint>

namespace periphon {

/// Flushes denormal numbers to zero on this thread, since a decaying tail is slow to compute in them.
class ScopedNoDenormals {
public:
    ScopedNoDenormals();
    ~ScopedNoDenormals();
    ScopedNoDenormals(const ScopedNoDenormals&) = delete;
    ScopedNoDenormals& operator=(const ScopedNoDenormals&) = delete;

private:
    std::uint64_t saved_ = 0;
};

/// Gives this thread real-time priority where the user is allowed it, else the next best. Threads started
/// meanwhile inherit it and keep it; that reaches PortAudio's thread and the sound server's client thread
/// alike.
class ScopedRealtimePriority {
public:
    ScopedRealtimePriority();
    ~ScopedRealtimePriority();
    ScopedRealtimePriority(const ScopedRealtimePriority&) = delete;
    ScopedRealtimePriority& operator=(const ScopedRealtimePriority&) = delete;

    bool granted() const { return granted_; }

private:
    int savedPolicy_ = 0;
    int savedPriority_ = 0;
    bool granted_ = false;
};

/// Lowers this thread, and those that it starts from now on, so that the sound never pays for their work.
void yieldToSound();
/// Lowers it further. The idle class would get almost no time beside other busy programs, even to quit in.
void yieldToPicture();

/// For profilers and benchmarks; up to 15 characters.
void nameThisThread(const char* name);

} // namespace periphon
