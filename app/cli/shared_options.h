// Options that several commands take, and that mean the same in each.
#pragma once

#include "app/cli/arguments.h"
#include "app/session/programme.h"
#include "app/session/settings.h"

namespace periphon {

Options sourceOptions();
Options pictureOptions();
/// Nothing if neither a file nor the demo is named.
std::optional<Source> optionalSourceFrom(const Arguments& arguments);
Source sourceFrom(const Arguments& arguments);

/// The warnings, each with the option that answers it, if there is one.
std::vector<Warning> advisedWarnings(const MediaInfo& info);

Options headOptions();
Options listeningOptions();
Rendering renderingFrom(const Arguments& arguments, Rendering defaults);

/// Nothing if no angle is given.
std::optional<Pose> lookFrom(const Arguments& arguments);

} // namespace periphon
