// Options that several commands take, and that mean the same in each.
#pragma once

#include "app/cli/arguments.h"
#include "app/session/programme.h"

namespace periphon {

Options sourceOptions();
/// Nothing if neither a file nor the demo is named.
std::optional<Source> optionalSourceFrom(const Arguments& arguments);
Source sourceFrom(const Arguments& arguments);

Options outputOptions();

Options listeningOptions();
Rendering renderingFrom(const Arguments& arguments, Rendering defaults);

struct LookAngles {
    Degrees yaw;
    Degrees pitch;
    Degrees roll;
};
LookAngles lookFrom(const Arguments& arguments);

} // namespace periphon
