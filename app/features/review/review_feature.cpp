#include "app/features/review/review_feature.h"
#include "app/background.h"
#include "app/features/review/pin_overlay.h"
#include "app/paths.h"
#include "app/programme/views.h"
#include "app/shell/mix_question.h"
#include "app/widgets/actions.h"
#include "app/widgets/file_dialog.h"
#include "app/widgets/label_colours.h"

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

void addMarkActions(Shell& shell, ReviewFeature& feature) {
    QMenu& menu = shell.menu(Shell::Menu::Playback);
    QAction* in =
        addAction(menu, QObject::tr("Set the &in point"), {Qt::Key_I}, [&] { feature.reviewing.markIn(); });
    QAction* out =
        addAction(menu, QObject::tr("Set the &out point"), {Qt::Key_O}, [&] { feature.reviewing.markOut(); });
    addAction(menu, QObject::tr("Go to the in point"), {Qt::SHIFT | Qt::Key_I},
              [&] { feature.playhead.seek(feature.document.project().review.stretch.in.value_or(0)); });
    shell.addToContextMenu(Shell::Place::Timeline,
                           {in, out,
                            addAction(menu, QObject::tr("&Clear the in and out points"), {Qt::Key_X},
                                      [&] { feature.reviewing.clearMarks(); })});
}

void addExports(Shell& shell, ReviewFeature& feature) {
    QMenu& menu = shell.menu(Shell::Menu::Export);
    QMainWindow& window = shell.window();
    menu.addSeparator();
    QAction* notes =
        addAction(menu, QObject::tr("Export the &notes…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_A},
                  [&] { showNotesDialog(window, feature.notices, feature.loader.programme().value()); });
    QAction* flat =
        addAction(menu, QObject::tr("Export a &flat video…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_E}, [&] {
            feature.reviewing.setRecordsLooks(false);
            withMixToDeliver(window, feature.loader, [&] {
                showFlatDialog(window, feature.document, feature.notices, feature.loader.programme().value(),
                               feature.gaze.viewOfListener(), feature.loader.destination().decoder);
            });
        });
    QAction* view = addAction(menu, QObject::tr("&Save the view as a picture…"), {Qt::CTRL | Qt::Key_P},
                              [&] { saveView(window, feature); });
    shell.offerAction("export-notes", notes);
    shell.addToContextMenu(Shell::Place::Picture, {view});
    keepUpdated(menu, feature.reviewing, &Reviewing::changed, [=, &feature] {
        notes->setEnabled(!feature.reviewing.review().notes.empty());
        flat->setEnabled(feature.loader.programme().has_value());
        view->setEnabled(flat->isEnabled());
    });
}

void focusNotesField(Shell& shell, const char* name) {
    shell.panels().setShown("notes");
    shell.window().findChild<QWidget*>(name)->setFocus();
}

/// In the picture's own menu, "here" is the frame and the place that were clicked.
void addNoteToPictureMenu(Shell& shell, ReviewFeature& feature, QAction& add) {
    const auto clicked = std::make_shared<Key<Viewpoint>>();
    shell.addOverlayMenu([clicked, &feature](QMenu& /*menu*/, const Overlay::View& view, QPointF point) {
        *clicked = {feature.playhead.frameSeconds(),
                    feature.gaze.viewOfListener().facing(view.directionAt(point))};
    });
    auto* addThere = new QAction(add.text(), &add);
    QObject::connect(addThere, &QAction::triggered, &add, [clicked, &shell, &feature] {
        feature.reviewing.addNoteAt(clicked->seconds, clicked->value);
        focusNotesField(shell, "note");
    });
    addThere->setEnabled(add.isEnabled());
    QObject::connect(&add, &QAction::enabledChanged, addThere, &QAction::setEnabled);
    shell.addToContextMenu(Shell::Place::Picture, {shell.view() != nullptr ? addThere : &add});
}

void fillReviewMenu(Shell& shell, ReviewFeature& feature) {
    QMenu& menu = shell.menu(Shell::Menu::Review);
    QMainWindow& window = shell.window();
    Reviewing& reviewing = feature.reviewing;
    QAction* add = addAction(menu, QObject::tr("&Add a note here"), {Qt::Key_A}, [&] {
        reviewing.addNote();
        focusNotesField(shell, "note");
    });
    QObject::connect(&reviewing, &Reviewing::authorWanted, &shell,
                     [&shell] { focusNotesField(shell, "author"); });
    add->setAutoRepeat(false);
    shell.offerAction("add-note", add);
    shell.addPanel(
        Shell::Menu::Review,
        {"notes", Workspace::Review, QObject::tr("Notes"), QObject::tr("&Notes"), {Qt::SHIFT | Qt::Key_A}},
        [&] { return makeNotesPanel(shell, feature); });
    const std::array steps{
        addAction(menu, QObject::tr("&Previous note"), {Qt::Key_PageUp},
                  [&] { reviewing.chooseNext(false); }),
        addAction(menu, QObject::tr("Ne&xt note"), {Qt::Key_PageDown}, [&] { reviewing.chooseNext(true); })};
    QAction* done = addSwitch(menu, QObject::tr("Mark the note as d&one"), {Qt::CTRL | Qt::Key_Return},
                              [&](bool on) { reviewing.setDone(on); });
    const std::array ofChosen{done,
                              addAction(menu, QObject::tr("&Extend the note to the playhead"),
                                        {Qt::SHIFT | Qt::Key_X}, [&] { reviewing.extendToPlayhead(); }),
                              addAction(menu, QObject::tr("De&lete the note"), {Qt::CTRL | Qt::Key_Backspace},
                                        [&] { reviewing.removeNote(); })};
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
    addNoteToPictureMenu(shell, feature, *add);
    shell.addToContextMenu(Shell::Place::Timeline, {add, ofChosen[1]});

    keepUpdated(menu, reviewing, &Reviewing::changed, [=, &menu, &feature, &reviewing] {
        const Note* chosen = reviewing.chosen();
        for (QAction* action : menu.actions()) {
            action->setEnabled(std::ranges::count(steps, action) > 0      ? !reviewing.review().notes.empty()
                               : std::ranges::count(ofChosen, action) > 0 ? chosen != nullptr
                               : action == clear ? !reviewing.review().looks.keys.empty()
                                                 : feature.loader.programme().has_value());
        }
        done->setChecked(chosen != nullptr && chosen->isDone);
        record->setChecked(reviewing.recordsLooks());
    });
}

} // namespace

void fillNoteMenu(QMenu& menu, ReviewFeature& feature, const QString& id) {
    Reviewing& reviewing = feature.reviewing;
    reviewing.select(id);
    const Note note = *reviewing.chosen();
    addAction(menu, QObject::tr("&Go to the note"), {}, [&reviewing, id] { reviewing.choose(id); });
    addSwitch(menu, QObject::tr("D&one"), {}, [&](bool on) {
        reviewing.setDone(on);
    })->setChecked(note.isDone);
    QMenu& colours = *menu.addMenu(QObject::tr("&Colour"));
    for (int colour = 0; colour < std::ssize(kColourKeys); ++colour) {
        addChoice(colours, colourName(colour), colour == note.colour,
                  [&reviewing, colour] { reviewing.setColour(colour); });
    }
    menu.addSeparator();
    addAction(menu, QObject::tr("&Extend it to the playhead, as a range"), {}, [&] {
        reviewing.extendToPlayhead();
    })->setEnabled(std::abs(feature.playhead.frameSeconds() - note.seconds) > kKeyGrainSeconds);
    addAction(menu, QObject::tr("&Remove the range"), {}, [&] {
        reviewing.dropRange();
    })->setEnabled(note.endSeconds.has_value());
    addAction(menu, QObject::tr("&Move the pin to the middle of the view"), {},
              [&] { reviewing.moveTo(feature.gaze.shown().look); });
    menu.addSeparator();
    addAction(menu, QObject::tr("&Delete the note"), {}, [&] { reviewing.removeNote(); });
}

void ReviewFeature::addTo(Shell& shell) {
    fillReviewMenu(shell, *this);
    addExports(shell, *this);
    addMarkActions(shell, *this);
    if (shell.view() != nullptr) {
        const auto* pins =
            new PinOverlay(*shell.view(), *this, [&shell] { shell.panels().setShown("notes"); });
        shell.addOverlayMenu([this, pins](QMenu& menu, const Overlay::View& view, QPointF point) {
            if (const Note* note = pins->noteAt(view, point)) {
                fillNoteMenu(menu, *this, QString(note->id));
            }
        });
    }
    SeekBar& timeline = shell.timeline();
    QObject::connect(&timeline, &SeekBar::noteMenuWanted, &reviewing,
                     [this, &timeline](const QString& id, QPoint onScreen) {
                         QMenu* menu = makeContextMenu(timeline);
                         fillNoteMenu(*menu, *this, QString(id));
                         menu->popup(onScreen);
                     });
    QObject::connect(&timeline, &SeekBar::noteChosen, &reviewing, &Reviewing::choose);
    QObject::connect(&reviewing, &Reviewing::changed, &timeline,
                     [this, &timeline] { timeline.showReview(reviewing.review()); });
    shell.addStatus(Shell::Status::Alert, reviewing, &Reviewing::changed, [this] {
        return Shell::StatusItem{reviewing.recordsLooks() ? QObject::tr("Recording the look") : QString()};
    });
}

} // namespace periphon
