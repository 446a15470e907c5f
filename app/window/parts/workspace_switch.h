#pragma once

class QAction;
class QWidget;

namespace periphon {

class Shell;

/// Adds the four workspaces to the View menu, and returns their buttons, with one for `search` beside them.
QWidget* makeWorkspaceSwitch(Shell& shell, QAction* search);

} // namespace periphon
