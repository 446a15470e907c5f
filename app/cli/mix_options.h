// The options that shape the mix.
#pragma once

#include "app/cli/arguments.h"
#include "app/programme/programme.h"

namespace periphon {

Options turnOptions();
/// The rotation, the EQ and the limiter.
Options mixOptions();
/// Those, and the length.
Options deliveredMixOptions();
Options lengthOptions();
Option targetOption();
std::optional<double> targetFrom(const Arguments& arguments);
Option damageOption();

/// What the options change in a mix.
MixEdit mixEditFrom(const Arguments& arguments);

} // namespace periphon
