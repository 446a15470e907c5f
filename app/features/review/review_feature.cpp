#include "app/features/review/review_feature.h"
#include "app/background.h"
#include "app/features/review/pin_overlay.h"
#include "app/paths.h"
#include "app/programme/views.h"
#include "app/widgets/actions.h"
#include "app/widgets/file_dialog.h"

#include <QMainWindow>
#include <QMenu>

namespace periphon {
namespace {

void saveView(QWidget& window, ReviewFeature& feature) {
    const Programme& programme = feature.loader.programme().value();
    const Viewpoint view = feature.gaze.shown();
    const double seconds = feature.playhead.frameSeconds();
    const QString label = QString::fromStdString(feature.playhead.timebase().at(seconds).text())
                              .replace(':', '.')
                              .replace(';', '.');
    askWhereToSave(
        window, QObject::tr("Save the view as a picture"), programme.nameBeside(" " + label + ".png"),
        [=, &feature](const QString& file) {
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
            feature.notices.withdraw("view");
            whenDone(inBackground(work), &feature.notices,
                     [&feature](const QString& error) { feature.notices.hold("view", error); });
        });
}

void addMarkActions(QMenu& menu, ReviewFeature& feature) {
    addAction(menu, QObject::tr("Set the &in point"), {Qt::Key_I}, [&] { feature.reviewing.markIn(); });
    addAction(menu, QObject::tr("Set the &out point"), {Qt::Key_O}, [&] { feature.reviewing.markOut(); });
    addAction(menu, QObject::tr("Go to the in point"), {Qt::SHIFT | Qt::Key_I},
              [&] { feature.playhead.seek(feature.document.project().review.stretch.in.value_or(0)); });
    addAction(menu, QObject::tr("&Clear both points"), {Qt::Key_X}, [&] { feature.reviewing.clearMarks(); });
}

void fillReviewMenu(Shell& shell, ReviewFeature& feature) {
    QMenu& menu = shell.menu(Shell::Menu::Review);
    QMainWindow& window = shell.window();
    Reviewing& reviewing = feature.reviewing;
    QAction* add = addAction(menu, QObject::tr("&Add a note here"), {Qt::Key_A}, [] {});
    QAction* panel = shell.addPanel(Shell::Menu::Review, "notes", QObject::tr("&Notes"),
                                    {Qt::SHIFT | Qt::Key_A}, [&] { return makeNotesPanel(feature); });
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
                  [&] { showNotesDialog(window, feature.notices, feature.loader.programme().value()); })};
    QAction* remove = addAction(menu, QObject::tr("De&lete the note"), {Qt::CTRL | Qt::Key_Backspace},
                                [&] { reviewing.removeNote(); });
    addAction(menu, QObject::tr("&Merge notes from a project…"), {}, [&] {
        askForFiles(window, QObject::tr("Merge notes from a project"),
                    QObject::tr("Projects (*%1)").arg(kProjectEnding), feature.loader.projectName(),
                    QFileDialog::ExistingFiles, [&reviewing](const QStringList& projects) {
                        for (const QString& file : projects) {
                            reviewing.mergeNotesFrom(file);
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
        showFlatDialog(window, feature.notices, feature.loader.programme().value(),
                       feature.gaze.viewOfListener(), feature.loader.destination().decoder);
    });
    addAction(menu, QObject::tr("&Save the view as a picture…"), {Qt::CTRL | Qt::Key_P},
              [&] { saveView(window, feature); });

    const auto showState = [=, &menu, &feature, &reviewing] {
        for (QAction* action : menu.actions()) {
            action->setEnabled(feature.loader.programme() && (!reviewing.review().notes.empty() ||
                                                              std::ranges::count(ofNotes, action) == 0));
        }
        remove->setEnabled(reviewing.chosen() != nullptr);
        record->setChecked(reviewing.recordsLooks());
        clear->setEnabled(!reviewing.review().looks.keys.empty());
    };
    QObject::connect(&reviewing, &Reviewing::changed, &menu, showState);
    showState();
    if (shell.view() != nullptr) {
        new PinOverlay(*shell.view(), feature, [panel] { showPanel(panel); });
    }
}

} // namespace

void ReviewFeature::addTo(Shell& shell) {
    fillReviewMenu(shell, *this);
    addMarkActions(shell.menu(Shell::Menu::Playback), *this);
    SeekBar& timeline = shell.timeline();
    QObject::connect(&timeline, &SeekBar::noteChosen, &reviewing, &Reviewing::choose);
    QObject::connect(&reviewing, &Reviewing::changed, &timeline,
                     [this, &timeline] { timeline.showReview(reviewing.review()); });
    shell.addStatus(Shell::Status::Alert, reviewing, &Reviewing::changed, [this] {
        return Shell::StatusItem{reviewing.recordsLooks() ? QObject::tr("Recording the look") : QString()};
    });
}

} // namespace periphon
