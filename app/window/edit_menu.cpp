#include "app/programme/file_kinds.h"
#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/file_dialog.h"
#include "app/window/menus.h"

namespace periphon {

void fillEditMenu(QMenu& menu, QWidget& window, Session& session) {
    QUndoStack& history = session.document().history();
    QAction* undo = history.createUndoAction(&menu, QObject::tr("&Undo"));
    QAction* redo = history.createRedoAction(&menu, QObject::tr("&Redo"));
    undo->setShortcut(Qt::CTRL | Qt::Key_Z);
    redo->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
    menu.addActions({undo, redo});
    window.addActions({undo, redo});
    menu.addSeparator();

    const auto addAdder = [&](const QString& text, const QKeySequence& key, const QString& title,
                              Staging::Role role) {
        QAction* action = addAction(menu, text, {key}, [&window, &session, title, role] {
            askForFiles(window, title, QObject::tr("Sound (%1)").arg(soundPatterns()), session.projectName(),
                        QFileDialog::ExistingFiles, [&session, role](const QStringList& files) {
                            session.staging().add(files, role, session.gaze().shown().look);
                        });
        });
        action->setEnabled(false);
        QObject::connect(&session, &Session::opened, action, [action] { action->setEnabled(true); });
    };
    addAdder(QObject::tr("Add a &stem…"), Qt::CTRL | Qt::Key_I,
             QObject::tr("Place a mono, stereo or four-channel sound"), Staging::Role::Stem);
    addAdder(QObject::tr("Add a &bed…"), Qt::CTRL | Qt::Key_B, QObject::tr("Lay in an ambisonic recording"),
             Staging::Role::Bed);
}

} // namespace periphon
