// The parts of the main window that need no class of their own in a header.
#pragma once

#include "app/shell/shell.h"
#include "app/window/menus/menus.h"

namespace periphon {

/// Shown while nothing is open: offers a drop, a file, the demo and the recent files.
QWidget* makeEmptyState(const FileActions& actions, Session& session);
/// Adds the four workspaces to the View menu, and returns their buttons, with one for `search` beside them.
QWidget* makeWorkspaceSwitch(Shell& shell, QAction* search);
/// Shows the picture and the time above the pointer, while the pointer is on the timeline.
void addTimelinePreview(SeekBar& timeline, Session& session);
/// Shows from above where the viewer faces, with the film's front at the top, and the angles below.
/// A needle shows where a tracked head points.
QImage compassImage(const Viewpoint& viewpoint, std::optional<Degrees> head, double pixelRatio);

} // namespace periphon
