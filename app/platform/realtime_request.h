// Most users may not raise a thread's priority themselves, but their desktop will do it for them.
#pragma once

#include <QString>

namespace periphon {

/// Asks RealtimeKit, then the desktop's portal, to give real-time priority to the sound callback's thread and
/// to the thread that carries its sound to the server. It waits for their answers, so it is not for the
/// window's thread. Returns the name of the service that granted it; empty if none did, or none was needed.
QString requestRealtimePriority(int callbackThread);

} // namespace periphon
