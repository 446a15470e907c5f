#pragma once

#include "tests/desk/desk.h"

namespace periphon::test {

/// Speed and peak memory of the commands, on third-order PCM of this length and of ten times as much.
void measureCommands(Desk& desk, int seconds);

} // namespace periphon::test
