// PortAudio's start and a stream's end, with the repairs that they need on this system.
#pragma once

#include <portaudio.h>

namespace periphon {

PaError initializePortAudio(bool hasJackServer);
/// Aborts and closes a stream, whose callback is not called afterwards. Waits for as long as the sound server
/// is frozen. `callbackThread` is the system's number for the callback's thread, or 0.
void closePortAudioStream(PaStream* stream, int callbackThread);

} // namespace periphon
