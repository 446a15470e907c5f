#pragma once

#include <filesystem>
#include <string>

namespace periphon {

/// Finds a program or library that belongs to Periphon: beside the running program in a build, or in the
/// library folder once installed. Empty if it is not there.
std::filesystem::path pathOfPart(const std::string& name);
/// The library or program that contains this code. Empty if the system cannot tell.
std::filesystem::path pathOfThisPart();

/// Has the system end this process, with no core dump, once it has used this much more processor time.
void limitProcessorTime(double seconds);

} // namespace periphon
