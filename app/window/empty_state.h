#pragma once

#include "app/window/menus.h"

namespace periphon {

/// Invites a drop, a file or the demo, while nothing is open.
QWidget* makeEmptyState(const FileActions& actions);

} // namespace periphon
