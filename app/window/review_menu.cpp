#include "app/paths.h"
#include "app/review/views.h"
#include "app/session/session.h"
#include "app/when_done.h"
#include "app/window/actions.h"
#include "app/window/file_dialog.h"
#include "app/window/menus.h"
#include "app/window/mix_panels.h"
#include "app/window/writing_dialogs.h"

#include <QMainWindow>
#include <QMenu>
#include <QtConcurrentRun>

namespace periphon {
namespace {

void saveView(QWidget& window, Session& session) {
    const Programme& programme = session.programme().value();
    const Viewpoint view = session.gaze().shown();
    const double seconds = session.frameSeconds();
    const QString label = QString::fromStdString(session.playhead().timebase().at(seconds).text())
                              .replace(':', '.')
                              .replace(';', '.');
    askWhereToSave(
        window, QObject::tr("Save the view as a picture"), programme.nameBeside(" " + label + ".png"),
        [=, &session](const QString& file) {
            const auto work = [=]() -> QString {
                try {
                    PendingFile output(toPath(file), true, programme.files()); // the dialog has asked
                    writePicture(
                        Views(programme).at(seconds, view, view.flat ? QSize(3840, 1920) : QSize(1920, 1080)),
                        output);
                    return {};
                } catch (const std::exception& error) {
                    return error.what();
                }
            };
            session.notices().withdraw("view");
            whenDone(QtConcurrent::run(work), &session,
                     [&session](const QString& error) { session.notices().hold("view", error); });
        });
}

} // namespace

ReviewActions fillReviewMenu(QMenu& menu, QMainWindow& window, Session& session) {
    Reviewing& reviewing = session.reviewing();
    QAction* add = addAction(menu, QObject::tr("&Add a note here"), {Qt::Key_A}, [] {});
    QAction* panel = addPanel(menu, window, "notes", QObject::tr("&Notes"), {Qt::SHIFT | Qt::Key_A},
                              [&] { return makeNotesPanel(session); });
    add->setAutoRepeat(false);
    QObject::connect(add, &QAction::triggered, &window, [panel, &window, &reviewing] {
        reviewing.addNote();
        showPanel(panel);
        window.findChild<QWidget*>("note")->setFocus();
    });
    const std::array ofNotes{
        addAction(menu, QObject::tr("&Previous note"), {Qt::Key_PageUp},
                  [&] { reviewing.chooseNext(false); }),
        addAction(menu, QObject::tr("Ne&xt note"), {Qt::Key_PageDown}, [&] { reviewing.chooseNext(true); }),
        addAction(menu, QObject::tr("&Export the notes…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_A},
                  [&] { showNotesDialog(window, session.notices(), session.programme().value()); })};
    QAction* remove = addAction(menu, QObject::tr("De&lete the note"), {Qt::CTRL | Qt::Key_Backspace},
                                [&] { reviewing.removeNote(); });
    addAction(menu, QObject::tr("&Merge notes from a project…"), {}, [&] {
        askForFiles(window, QObject::tr("Merge notes from a project"),
                    QObject::tr("Projects (*%1)").arg(kProjectEnding), session.projectName(),
                    QFileDialog::ExistingFiles, [&reviewing](const QStringList& projects) {
                        for (const QString& project : projects) {
                            reviewing.mergeNotesFrom(project);
                        }
                    });
    });
    menu.addSeparator();
    QAction* record = addSwitch(menu, QObject::tr("&Record where I look"), {Qt::SHIFT | Qt::Key_W},
                                [&](bool on) { reviewing.setRecordsLooks(on); });
    QAction* clear =
        addAction(menu, QObject::tr("&Delete the recorded look"), {}, [&] { reviewing.clearLooks(); });
    addAction(menu, QObject::tr("Export a &flat video…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_E}, [&] {
        reviewing.setRecordsLooks(false);
        showFlatDialog(window, session.notices(), session.programme().value(), session.viewOfListener(),
                       session.monitoring().working());
    });
    addAction(menu, QObject::tr("&Save the view as a picture…"), {Qt::CTRL | Qt::Key_P},
              [&] { saveView(window, session); });

    const auto showState = [=, &menu, &session, &reviewing] {
        for (QAction* action : menu.actions()) {
            action->setEnabled(session.programme() && (!reviewing.review().notes.empty() ||
                                                       std::ranges::count(ofNotes, action) == 0));
        }
        remove->setEnabled(reviewing.chosen() != nullptr);
        record->setChecked(reviewing.recordsLooks());
        clear->setEnabled(!reviewing.review().looks.keys.empty());
    };
    QObject::connect(&reviewing, &Reviewing::changed, &menu, showState);
    showState();
    return {panel};
}

} // namespace periphon
