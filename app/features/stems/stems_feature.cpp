#include "app/features/stems/stems_feature.h"
#include "app/features/stems/key_strip.h"
#include "app/features/stems/puck_overlay.h"
#include "app/features/stems/stem_look.h"
#include "app/programme/file_kinds.h"
#include "app/widgets/actions.h"
#include "app/widgets/file_dialog.h"
#include "engine/media/describe.h"

namespace periphon {
namespace {

void fillColourMenu(QMenu& menu, StemsFeature& feature) {
    for (int colour = 0; colour < std::ssize(kColourKeys); ++colour) {
        const std::vector<Stem>& stems = feature.document.mix().stems;
        if (std::ranges::count(stems, colour, &Stem::colour) > 0) {
            addSwitch(menu, colourName(colour), {}, [&feature, colour](bool on) {
                feature.document.editMix(QObject::tr("showing pucks"), [&](MixSettings& mix) {
                    for (Stem& stem : mix.stems) {
                        stem.isHidden = stem.colour == colour ? !on : stem.isHidden;
                    }
                });
            })->setChecked(std::ranges::any_of(stems, [&](const Stem& stem) {
                return stem.colour == colour && !stem.isHidden;
            }));
        }
    }
}

void fillOrderMenu(QMenu& menu, StemsFeature& feature) {
    for (int order = 0; order <= kMaxOrder; ++order) {
        addChoice(menu,
                  order > 0 ? ordinal(order).c_str()
                            : QObject::tr("That of the recording and the beds, or 3rd"),
                  feature.document.mix().order == order, [&feature, order] {
                      feature.document.editMix(QObject::tr("the order"),
                                               [&](MixSettings& mix) { mix.order = order; });
                  });
    }
}

void addKeyActions(QMenu& menu, StemsFeature& feature) {
    StemEditor& editor = feature.editor;
    using enum StemEditor::Keying;
    QAction* record = addSwitch(menu, QObject::tr("Record &moves while playing"), {Qt::Key_W},
                                [&](bool on) { editor.setKeying(on ? Always : WhilePaused); });
    QObject::connect(&editor, &StemEditor::changed, record,
                     [record, &editor] { record->setChecked(editor.keying() == Always); });
    addAction(menu, QObject::tr("&Previous key"), {Qt::CTRL | Qt::Key_Left},
              [&] { editor.seekToKey(false); });
    addAction(menu, QObject::tr("&Next key"), {Qt::CTRL | Qt::Key_Right}, [&] { editor.seekToKey(true); });
    addAction(menu, QObject::tr("&Delete the keys of this frame"), {Qt::Key_Delete}, [&] {
        const double from = feature.playhead.frameSeconds();
        const double to = from + 1 / feature.loader.programme().value().frameRate() - 2 * kKeyGrainSeconds;
        editor.edit(QObject::tr("deleting a key of %1"), [&](Stem& stem) { stem.eraseKeys(from, to); });
    });
    addAction(menu, QObject::tr("Delete &all its keys"), {Qt::CTRL | Qt::Key_Delete}, [&] {
        editor.edit(QObject::tr("deleting the keys of %1"), [&](Stem& stem) {
            stem.eraseKeys(0, feature.playhead.frameSeconds() - 2 * kKeyGrainSeconds);
            stem.eraseKeys(0, kLatestSeconds);
        });
    });
}

void addAdders(QMenu& menu, QWidget& window, StemsFeature& feature) {
    const auto addAdder = [&](const QString& text, const QKeySequence& key, const QString& title,
                              StemEditor::Role role) {
        QAction* action = addAction(menu, text, {key}, [&window, &feature, title, role] {
            askForFiles(window, title, QObject::tr("Sound (%1)").arg(soundPatterns()),
                        feature.loader.projectName(), QFileDialog::ExistingFiles,
                        [&feature, role](const QStringList& files) {
                            feature.editor.add(files, role, feature.gaze.shown().look);
                        });
        });
        action->setEnabled(false);
        QObject::connect(&feature.loader, &Loader::opened, action, [action] { action->setEnabled(true); });
    };
    addAdder(QObject::tr("Add a &stem…"), Qt::CTRL | Qt::Key_I,
             QObject::tr("Place a mono, stereo or four-channel sound"), StemEditor::Role::Stem);
    addAdder(QObject::tr("Add a &bed…"), Qt::CTRL | Qt::Key_B, QObject::tr("Lay in an ambisonic recording"),
             StemEditor::Role::Bed);
}

void fillStemMenu(Shell& shell, StemsFeature& feature) {
    QMenu& menu = shell.menu(Shell::Menu::Stems);
    StemEditor& editor = feature.editor;
    shell.addPanel(Shell::Menu::Stems, "stems", QObject::tr("&Stems"), {Qt::Key_S},
                   [&] { return makeStemPanel(feature); });
    addAction(menu, QObject::tr("&Choose the next stem"), {Qt::CTRL | Qt::Key_Down},
              [&] { editor.chooseNext(); });
    addAction(menu, QObject::tr("&Bring it to the middle of the view"), {Qt::Key_B},
              [&] { editor.move(feature.gaze.shown().look); });
    addAction(menu, QObject::tr("&Remove it"), {Qt::SHIFT | Qt::Key_Delete}, [&] { editor.remove(); });
    menu.addSeparator();
    addKeyActions(menu, feature);
    menu.addSeparator();
    addAction(menu, QObject::tr("Show or &hide all pucks"), {Qt::SHIFT | Qt::Key_H}, [&] {
        feature.document.editMix(QObject::tr("showing pucks"), [](MixSettings& mix) {
            const bool areAllHidden = std::ranges::all_of(mix.stems, &Stem::isHidden);
            for (Stem& stem : mix.stems) {
                stem.isHidden = !areAllHidden;
            }
        });
    });
    addLiveMenu(menu, QObject::tr("Show by co&lour"),
                [&](QMenu& colours) { fillColourMenu(colours, feature); });
    addLiveMenu(menu, QObject::tr("Mix at &order"), [&](QMenu& orders) { fillOrderMenu(orders, feature); });

    const auto showState = [&menu, &feature] {
        menu.menuAction()->setVisible(!feature.document.mix().stems.empty());
        for (QAction* action : menu.actions()) {
            action->setEnabled(!feature.document.mix().stems.empty());
        }
    };
    QObject::connect(&feature.loader, &Loader::mixChanged, &menu, showState);
    showState();
}

} // namespace

void StemsFeature::addTo(Shell& shell) {
    fillStemMenu(shell, *this);
    addAdders(shell.menu(Shell::Menu::Edit), shell.window(), *this);
    shell.addPanel(Shell::Menu::Mix, "room", QObject::tr("R&oom"), {Qt::SHIFT | Qt::Key_S},
                   [this] { return makeRoomPanel(*this); });
    shell.addStrip(new KeyStrip(*this));
    if (shell.view() != nullptr) {
        new PuckOverlay(*shell.view(), *this);
    }
}

} // namespace periphon
