// The player's options for comparing mixes, linking to a DAW and running a show.
#pragma once

#include "app/cli/arguments.h"
#include "app/features/audition/daw_choice.h"
#include "app/features/show/show.h"
#include "app/project/project.h"

namespace periphon {

Options dawAndShowOptions();

std::optional<Project> withRendersFrom(const Arguments& arguments, std::optional<Project> project);
DawChoice dawFrom(const Arguments& arguments, DawChoice defaults);
/// Returns no plan without --kiosk or a show's file. Throws InputError if the playlist cannot be read.
std::optional<ShowPlan> showFrom(const Arguments& arguments);

} // namespace periphon
