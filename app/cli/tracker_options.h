#pragma once

#include "app/cli/arguments.h"
#include "tracker/links/tracker_setup.h"

#include <array>

namespace periphon {

/// The tracker's options, except the option that names the tracker.
Options trackerOptions();
/// `spec` is empty to keep that of `defaults`.
TrackerSetup trackerSetupFrom(const Arguments& arguments, const QString& spec, TrackerSetup defaults);
std::optional<std::array<bool, 3>> invertedAxesFrom(const Arguments& arguments);

} // namespace periphon
