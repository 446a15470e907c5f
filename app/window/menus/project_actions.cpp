#include "app/paths.h"
#include "app/programme/file_kinds.h"
#include "app/programme/missing_files.h"
#include "app/session/session.h"
#include "app/widgets/actions.h"
#include "app/widgets/file_dialog.h"
#include "app/window/dialogs/dialogs.h"
#include "app/window/menus/menus.h"

namespace periphon {
namespace {

void fillVersionsMenu(QMenu& menu, QWidget& window, Session& session) {
    const QList<WorkFolder::Copy> copies = session.saving.folder().copies();
    for (const WorkFolder::Copy& copy : copies) {
        addAction(
            menu, literalMenuText(copy.title + ", " + QLocale().toString(copy.time, QLocale::ShortFormat)),
            {}, [&session, copy] { session.loader.openFiles({copy.file}, Loader::LoneSound::PlaysAlone); });
    }
    menu.addSeparator();
    addAction(menu, QObject::tr("&Delete them all…"), {}, [&window, copies] {
        askQuestion(
            window, QObject::tr("Delete the other versions?"),
            QObject::tr("They may hold work that is nowhere else, such as notes on a film whose folder "
                        "cannot be written."),
            {{QObject::tr("&Delete them"), [copies] {
                  for (const WorkFolder::Copy& copy : copies) {
                      QFile::remove(copy.file);
                  }
              }}});
    })->setEnabled(!copies.isEmpty());
}

/// Never suggests the name of another project, because Enter would then replace that project.
QString suggestedName(Session& session) {
    if (session.saving.hasAName()) {
        return toText(session.saving.file());
    }
    const QFileInfo usual(session.loader.projectName());
    QString name = usual.filePath();
    for (int number = 2; QFileInfo::exists(name); ++number) {
        name = usual.dir().filePath(usual.completeBaseName() + QString("-%1").arg(number) + kProjectEnding);
    }
    return name;
}

void askForNewCut(QWidget& window, Session& session) {
    askForFiles(window, QObject::tr("Open the new cut"),
                QObject::tr("Video and sound (%1)")
                    .arg(openablePatterns().remove(QString("*") + kProjectEnding).simplified()),
                session.loader.projectName(), QFileDialog::ExistingFile,
                [&](const QStringList& files) { showNewCutDialog(window, session, files.first()); });
}

} // namespace

void askToSaveAs(QWidget& window, Session& session, const std::function<void()>& done) {
    askWhereToSave(
        window, QObject::tr("Save the project"), suggestedName(session),
        [&session, done](const QString& file) { session.saving.saveAs(toPath(file), done); }, Ending::Always);
}

void addProjectActions(QMenu& menu, QWidget& window, Session& session) {
    QAction* newCut = addAction(menu, QObject::tr("Move the work to a &new cut…"), {},
                                [&] { askForNewCut(window, session); });
    QAction* save = addAction(menu, QObject::tr("Save the &project"), {Qt::CTRL | Qt::Key_S}, [&] {
        session.saving.hasAName() ? session.saving.save() : askToSaveAs(window, session);
    });
    QAction* saveAs = addAction(menu, QObject::tr("Save the project &as…"),
                                {Qt::CTRL | Qt::SHIFT | Qt::Key_S}, [&] { askToSaveAs(window, session); });
    addLiveMenu(menu, QObject::tr("Other &versions"),
                [&](QMenu& versions) { fillVersionsMenu(versions, window, session); });
    keepUpdated(menu, session.loader, &Loader::opened, [=, &session] {
        newCut->setEnabled(!session.document.project().request.media.empty());
        save->setEnabled(session.loader.programme().has_value());
        saveAs->setEnabled(session.loader.programme().has_value());
    });
    QObject::connect(&session.notices, &Notices::fileWanted, &window, [&](const QString& missing) {
        const QFileInfo file(missing);
        askForFiles(window, QObject::tr("Find \"%1\"").arg(file.fileName()),
                    QObject::tr("Files like it (*.%1)").arg(file.suffix()), session.loader.projectName(),
                    QFileDialog::ExistingFile, [&session, missing](const QStringList& found) {
                        session.document.edit(QObject::tr("finding a file"), [&](Project& project) {
                            relink(project, toPath(missing), toPath(found.first()));
                        });
                    });
    });
}

} // namespace periphon
