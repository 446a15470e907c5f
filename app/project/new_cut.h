#pragma once

#include "app/project/project.h"

namespace periphon {

/// The work on one cut of a film, for another in which everything comes `shiftSeconds` later. A note that
/// would come before the start stands at the start. What was said of the old film's own picture and sound
/// stays behind.
Project carriedTo(const std::filesystem::path& film, Project work, double shiftSeconds, double frameRate);

} // namespace periphon
