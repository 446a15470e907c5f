#pragma once

#include "app/features/show/show.h"
#include "app/shell/shell.h"

namespace periphon {

/// Adds the action that asks how a show is to be set up, and then calls `start`.
void addShowAction(Shell& shell, const Document& document, Settings& settings,
                   const std::function<void(const ShowPlan&)>& start);

} // namespace periphon
