#pragma once

#include "app/session/loader.h"
#include "app/shell/shell.h"
#include "engine/device/sound_output.h"

namespace periphon {

/// Adds the action that shows what `periphon doctor` reports, for the film and the sound device that are
/// playing. `status` is read each time.
void addDoctorAction(Shell& shell, const Loader& loader, const OutputStatus& status);

} // namespace periphon
