#pragma once

#include "app/window/menus/menus.h"

namespace periphon {

/// Invites a drop, a file or the demo while nothing is open, and shows recent work.
QWidget* makeEmptyState(const FileActions& actions, Session& session);

} // namespace periphon
