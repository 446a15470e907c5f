// The player's options for a mixer's desk and for an event.
#pragma once

#include "app/cli/arguments.h"
#include "app/features/show/show.h"
#include "app/project/project.h"
#include "app/session/daw_choice.h"

namespace periphon {

Options stationOptions();

std::optional<Project> withRendersFrom(const Arguments& arguments, std::optional<Project> project);
DawChoice dawFrom(const Arguments& arguments, DawChoice defaults);
/// Nothing without --kiosk or a show's file. Throws InputError if the playlist cannot be read.
std::optional<ShowPlan> showFrom(const Arguments& arguments);

} // namespace periphon
