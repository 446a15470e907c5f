#include "app/window/project_actions.h"

#include "app/paths.h"
#include "app/programme/file_kinds.h"
#include "app/programme/missing_files.h"
#include "app/session/session.h"
#include "app/widgets/actions.h"
#include "app/widgets/controls.h"
#include "app/widgets/file_dialog.h"
#include "app/widgets/time_box.h"

#include <QDialogButtonBox>
#include <QFormLayout>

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

/// Never that of another project, which Enter would then replace.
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

void askForShift(QWidget& window, Session& session, const QString& film) {
    auto* dialog = new QDialog(&window);
    dialog->setWindowTitle(QObject::tr("A new cut"));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    auto* shift = new TimeBox(TimeBox::Meaning::Length, [&session] { return session.playhead.timebase(); });
    shift->setRange(-kLatestSeconds, kLatestSeconds);
    shift->selectAll();
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    shift->onTyping([buttons](bool isTime) { buttons->button(QDialogButtonBox::Ok)->setEnabled(isTime); });
    auto* form = new QFormLayout(dialog);
    form->addRow(plainLabel(
        "", QObject::tr("The notes, stems and mix go over to \"%1\".").arg(QFileInfo(film).fileName())));
    form->addRow(QObject::tr("Move them &later by"), shift);
    form->addRow(plainLabel("quiet", QObject::tr("Below zero, they come earlier.")));
    form->addRow(buttons);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QObject::connect(dialog, &QDialog::accepted, &session.loader,
                     [&session, film, shift] { session.loader.openNewCut(toPath(film), shift->value()); });
    dialog->open();
}

void askForNewCut(QWidget& window, Session& session) {
    askForFiles(window, QObject::tr("Open the new cut"),
                QObject::tr("Video and sound (%1)")
                    .arg(openablePatterns().remove(QString("*") + kProjectEnding).simplified()),
                session.loader.projectName(), QFileDialog::ExistingFile, [&](const QStringList& files) {
                    QTimer::singleShot(0, &window, [&window, &session, files] {
                        askForShift(window, session, files.first());
                    });
                });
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
    const auto showState = [=, &session] {
        newCut->setEnabled(!session.document.project().request.media.empty());
        save->setEnabled(session.loader.programme().has_value());
        saveAs->setEnabled(session.loader.programme().has_value());
    };
    QObject::connect(&session.loader, &Loader::opened, &menu, showState);
    showState();
    QObject::connect(&session.loader, &Loader::fileWanted, &window, [&](const QString& missing) {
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
