// Saving, recovering and finding files, as the window asks about them.
#pragma once

#include <functional>

class QMenu;
class QWidget;

namespace periphon {

class Session;

void addProjectActions(QMenu& menu, QWidget& window, Session& session);

/// Asks whether to save the unsaved work, and closes the window unless the user cancels or saving fails.
void askBeforeClosing(QWidget& window, Session& session);

} // namespace periphon
