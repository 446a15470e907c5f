// Saving under a name, other versions, a new cut and finding files, as the window asks about them.
#pragma once

#include <functional>

class QMenu;
class QWidget;

namespace periphon {

struct Session;

void addProjectActions(QMenu& menu, QWidget& window, Session& session);

/// `done` runs once it is saved.
void askToSaveAs(QWidget& window, Session& session, const std::function<void()>& done = {});

} // namespace periphon
