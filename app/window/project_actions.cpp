#include "app/window/project_actions.h"

#include "app/paths.h"
#include "app/programme/missing_files.h"
#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/file_dialog.h"

#include <QMessageBox>

namespace periphon {
namespace {

void save(QWidget& window, Session& session, bool asksWhere, const std::function<void()>& done = {}) {
    if (const std::filesystem::path& file = session.source().origin.file; !file.empty() && !asksWhere) {
        session.saving().save(file, done);
        return;
    }
    askWhereToSave(window, QObject::tr("Save the project"), session.projectName(),
                   [&session, done](const QString& file) {
                       session.saving().save(toPath(isProjectFile(file) ? file : file + kProjectEnding),
                                             done);
                   });
}

void fillRecoveryMenu(QMenu& menu, Session& session) {
    for (const Saving::Recoverable& work : session.saving().recoverable()) {
        addAction(menu,
                  literalMenuText(work.title + ", " + QLocale().toString(work.time, QLocale::ShortFormat)),
                  {}, [&session, work] { emit session.saving().recoveryWanted(work.file); });
    }
    const bool any = !menu.isEmpty();
    menu.addSeparator();
    addAction(menu, QObject::tr("&Discard all of it"), {}, [&session] {
        session.saving().discardRecoverable();
    })->setEnabled(any);
}

} // namespace

void addProjectActions(QMenu& menu, QWidget& window, Session& session) {
    const std::array actions{addAction(menu, QObject::tr("Save the &project"), {Qt::CTRL | Qt::Key_S},
                                       [&] { save(window, session, false); }),
                             addAction(menu, QObject::tr("Save it &as…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_S},
                                       [&] { save(window, session, true); })};
    addLiveMenu(menu, QObject::tr("Recover &unsaved work"),
                [&](QMenu& works) { fillRecoveryMenu(works, session); });
    for (QAction* action : actions) {
        action->setEnabled(false);
        QObject::connect(&session, &Session::opened, action, [action] { action->setEnabled(true); });
    }
    QObject::connect(&session, &Session::fileWanted, &window, [&](const QString& missing) {
        const QFileInfo file(missing);
        askForFiles(window, QObject::tr("Find \"%1\"").arg(file.fileName()),
                    QObject::tr("Files like it (*.%1)").arg(file.suffix()), session.projectName(),
                    QFileDialog::ExistingFile, [&session, missing](const QStringList& found) {
                        session.change(QObject::tr("finding a file"), [&](Source& source) {
                            relink(source, toPath(missing), toPath(found.first()));
                        });
                    });
    });
}

void askBeforeClosing(QWidget& window, Session& session) {
    auto* question = new QMessageBox(QMessageBox::NoIcon, QObject::tr("Unsaved work"),
                                     QObject::tr("Save the project before closing?"),
                                     QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window);
    question->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(
        question, &QDialog::finished, &window,
        [&](int answer) {
            if (answer == QMessageBox::Save) {
                save(window, session, false, [&window] { window.close(); });
            } else if (answer == QMessageBox::Discard) {
                session.saving().discard();
                window.close();
            }
        },
        Qt::QueuedConnection);
    question->open();
}

} // namespace periphon
