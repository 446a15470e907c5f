#pragma once

#include <optional>
#include <string>
#include <vector>

namespace periphon {

/// Where one of the small programs is that are built and installed with Periphon; empty if it is not there.
std::string pathOfPart(const std::string& name);
/// Runs a program, and gives what it writes. Nothing if it crashes or fails. Throws InputError if it cannot
/// be started.
std::optional<std::string> outputOf(std::vector<std::string> command);

} // namespace periphon
