#pragma once

#include "tests/desk/desk.h"

namespace periphon::test {

/// From a tracker's packet to the change in the recording, beside a bare PortAudio stream.
void measureMotion(Desk& desk, int turns);
/// What the player spends while a port is flooded.
void measureFlood(Desk& desk, int seconds);

} // namespace periphon::test
