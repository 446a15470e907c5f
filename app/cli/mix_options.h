// The options that shape the mix.
#pragma once

#include "app/cli/arguments.h"
#include "app/programme/programme.h"

namespace periphon {

Options turnOptions();
/// The rotation, the EQ and the limiter.
Options mixOptions();
Option targetOption();
Option damageOption();

/// What the options change in a mix.
MixEdit mixEditFrom(const Arguments& arguments);

/// Sets the limiter so that any --target is reached. Throws InputError if it cannot be.
void reachTarget(Programme& programme, const Arguments& arguments);

} // namespace periphon
