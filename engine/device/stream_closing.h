// When a sound server dies, PortAudio and ALSA's plug-ins can hang for good as their stream is closed. The
// sound must return all the same.
#pragma once

namespace periphon {

/// Aborts and closes a PortAudio stream, whose callback is not called afterwards. It waits for as long as the
/// server is frozen. `callbackThread` is the system's number for that thread, or 0.
void closeStream(void* stream, int callbackThread);

} // namespace periphon
