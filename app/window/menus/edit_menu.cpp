#include "app/session/session.h"
#include "app/widgets/actions.h"
#include "app/window/menus/menus.h"

namespace periphon {

void fillEditMenu(QMenu& menu, QWidget& window, Session& session) {
    QUndoStack& history = session.document.history();
    QAction* undo = history.createUndoAction(&menu, QObject::tr("&Undo"));
    QAction* redo = history.createRedoAction(&menu, QObject::tr("&Redo"));
    undo->setShortcut(Qt::CTRL | Qt::Key_Z);
    redo->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
    menu.addActions({undo, redo});
    window.addActions({undo, redo});
    menu.addSeparator();
}

} // namespace periphon
