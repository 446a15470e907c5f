#include "app/features/stems/stems_feature.h"
#include "app/features/stems/key_strip.h"
#include "app/features/stems/puck_overlay.h"
#include "app/features/stems/stem_look.h"
#include "app/programme/file_kinds.h"
#include "app/widgets/actions.h"
#include "app/widgets/file_dialog.h"
#include "engine/formats/info/describe.h"

namespace periphon {
namespace {

/// Hides or shows the pucks of one colour, or with no colour all pucks.
void setPucksHidden(Document& document, bool isHidden, std::optional<int> colour = {}) {
    document.editMix(QObject::tr("showing pucks"), [&](MixSettings& mix) {
        for (Stem& stem : mix.stems) {
            stem.isHidden = stem.colour == colour.value_or(stem.colour) ? isHidden : stem.isHidden;
        }
    });
}

void fillColourMenu(QMenu& menu, StemsFeature& feature) {
    for (int colour = 0; colour < std::ssize(kColourKeys); ++colour) {
        const std::vector<Stem>& stems = feature.document.mix().stems;
        if (std::ranges::count(stems, colour, &Stem::colour) > 0) {
            addSwitch(menu, colourName(colour), {}, [&feature, colour](bool on) {
                setPucksHidden(feature.document, !on, colour);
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
    QAction* record = addSwitch(menu, QObject::tr("Write auto&mation"), {Qt::Key_W},
                                [&](bool on) { editor.setKeying(on ? Always : WhereKeyed); });
    QObject::connect(&editor, &StemEditor::changed, record,
                     [record, &editor] { record->setChecked(editor.keying() == Always); });
    addAction(menu, QObject::tr("&Previous keyframe"), {Qt::CTRL | Qt::Key_Left},
              [&] { editor.seekToKey(false); });
    addAction(menu, QObject::tr("&Next keyframe"), {Qt::CTRL | Qt::Key_Right},
              [&] { editor.seekToKey(true); });
    addAction(menu, QObject::tr("&Delete the keyframes at the playhead"), {Qt::Key_Delete}, [&] {
        const double from = feature.playhead.frameSeconds();
        const double to = from + 1 / feature.loader.programme().value().frameRate() - 2 * kKeyGrainSeconds;
        editor.edit(QObject::tr("deleting a key of %1"), [&](Stem& stem) { stem.eraseKeys(from, to); });
    });
    addAction(menu, QObject::tr("Delete &all the stem's automation"), {Qt::CTRL | Qt::Key_Delete}, [&] {
        editor.edit(QObject::tr("deleting the keys of %1"), [&](Stem& stem) {
            stem.eraseKeys(0, feature.playhead.frameSeconds() - 2 * kKeyGrainSeconds);
            stem.eraseKeys(0, kLatestSeconds);
        });
    });
}

void addImportActions(Shell& shell, StemsFeature& feature) {
    QMenu& menu = shell.menu(Shell::Menu::Edit);
    QWidget& window = shell.window();
    const auto addImport = [&](const QString& text, const QKeySequence& key, const QString& title,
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
        shell.offerAction(role == StemEditor::Role::Bed ? "add-bed" : "add-stem", action);
    };
    addImport(QObject::tr("Add a &stem…"), Qt::CTRL | Qt::Key_I,
              QObject::tr("Place a mono, stereo or four-channel sound"), StemEditor::Role::Stem);
    addImport(QObject::tr("Add a &bed…"), Qt::CTRL | Qt::Key_B, QObject::tr("Lay in an ambisonic recording"),
              StemEditor::Role::Bed);
}

void fillStemMenu(Shell& shell, StemsFeature& feature) {
    QMenu& menu = shell.menu(Shell::Menu::Stems);
    StemEditor& editor = feature.editor;
    addAction(menu, QObject::tr("&Choose the next stem"), {Qt::CTRL | Qt::Key_Down},
              [&] { editor.chooseNext(); });
    addAction(menu, QObject::tr("&Bring the stem to the middle of the view"), {Qt::Key_B},
              [&] { editor.move(feature.gaze.shown().look); });
    addAction(menu, QObject::tr("&Remove the stem"), {Qt::SHIFT | Qt::Key_Delete}, [&] { editor.remove(); });
    menu.addSeparator();
    addKeyActions(menu, feature);
    menu.addSeparator();
    QAction* hide = addSwitch(menu, QObject::tr("&Hide all pucks"), {Qt::SHIFT | Qt::Key_H},
                              [&](bool on) { setPucksHidden(feature.document, on); });
    addLiveMenu(menu, QObject::tr("Show by co&lour"),
                [&](QMenu& colours) { fillColourMenu(colours, feature); });
    addLiveMenu(menu, QObject::tr("Mix at &order"), [&](QMenu& orders) { fillOrderMenu(orders, feature); });

    keepUpdated(menu, feature.loader, &Loader::mixChanged, [hide, &menu, &feature] {
        hide->setChecked(std::ranges::all_of(feature.document.mix().stems, &Stem::isHidden));
        menu.menuAction()->setVisible(!feature.document.mix().stems.empty());
        for (QAction* action : menu.actions()) {
            action->setEnabled(!feature.document.mix().stems.empty());
        }
    });
}

void fillPuckMenu(QMenu& menu, Shell& shell, StemsFeature& feature) {
    StemEditor& editor = feature.editor;
    const Stem stem = *editor.chosen();
    const auto addFlag = [&](const QString& text, const QString& what, bool Stem::*flag) {
        addSwitch(menu, text, {}, [=, &editor](bool on) {
            editor.edit(what, [=](Stem& edited) { edited.*flag = on; });
        })->setChecked(stem.*flag);
    };
    addAction(menu, QObject::tr("&Edit the stem"), {}, [&shell] { shell.panels().setShown("stems"); });
    addFlag(QObject::tr("&Mute"), QObject::tr("muting %1"), &Stem::isMuted);
    addSwitch(menu, QObject::tr("&Solo"), {}, [&feature, stem](bool on) {
        feature.soloing.setSoloed(stem, on);
    })->setChecked(feature.soloing.isSoloed(stem));
    addFlag(QObject::tr("&Hide the puck"), QObject::tr("hiding %1"), &Stem::isHidden);
    menu.addSeparator();
    addAction(menu, QObject::tr("&Remove the stem"), {}, [&editor] { editor.remove(); });
}

} // namespace

void StemsFeature::addTo(Shell& shell) {
    fillStemMenu(shell, *this);
    addImportActions(shell, *this);
    shell.addPanel(
        Shell::Menu::Mix,
        {"stems", Workspace::Mix, QObject::tr("Stems"), QObject::tr("&Stems and automation"), {Qt::Key_S}},
        [this, &shell] { return makeStemPanel(shell, *this); });
    shell.addPanel(
        Shell::Menu::Mix,
        {"room", Workspace::Mix, QObject::tr("Reverb"), QObject::tr("Re&verb"), {Qt::SHIFT | Qt::Key_S}},
        [this] { return makeRoomPanel(*this); });
    shell.addStatus(Shell::Status::Alert, soloing, &Soloing::changed, [this] {
        return Shell::StatusItem{soloing.isAnySoloed() ? QObject::tr("Stem solo") : QString()};
    });
    shell.addStrip(new KeyStrip(*this, shell.timeline()));
    if (shell.view() != nullptr) {
        const auto* pucks = new PuckOverlay(*shell.view(), *this);
        shell.addOverlayMenu([this, pucks, &shell](QMenu& menu, const Overlay::View& view, QPointF point) {
            if (const Stem* stem = pucks->stemAt(view, point)) {
                editor.choose(stem->sound.id);
                fillPuckMenu(menu, shell, *this);
            }
        });
    }
}

} // namespace periphon
