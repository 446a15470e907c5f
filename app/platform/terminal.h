#pragma once

#include <vector>

namespace periphon {

/// Hides what libraries print to `stderr` and `std::cerr`. `std::clog` keeps the real stream.
void silenceLibraries();
bool errorsGoToTerminal();
/// The signals that ask for an end: Ctrl+C, a plain `kill`, and a terminal that closes.
const std::vector<int>& interruptions();

} // namespace periphon
