// The threads that carry sound, by the system's numbers for them, so that another program can raise them.
#pragma once

#include <cstdint>
#include <vector>

namespace periphon {

/// Safe in an audio callback.
int thisThreadId();
/// As it is now: a watchdog may take a priority back.
bool isRealtimeThread(int threadId);
/// Those of this process.
std::vector<int> threadsNamed(const char* name);

/// RealtimeKit raises a thread only if the system will kill the process once such a thread has run for
/// `limitMicroseconds` without a rest. PortAudio can spin for ever when a device is unplugged, so this also
/// arranges that these threads lose their priority well before then. Call it before each request.
void limitRealtimeRuns(std::int64_t limitMicroseconds, const std::vector<int>& threadIds);

} // namespace periphon
