#pragma once

#include "app/programme/programme.h"

namespace periphon {

inline constexpr const char* kTimecodeChanged = "timecode-changed";

/// Where the project no longer matches this version of the program, or its film.
std::vector<Warning> projectWarnings(const Programme& programme);

} // namespace periphon
