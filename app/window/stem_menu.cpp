#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/menus.h"
#include "app/window/mix_panels.h"
#include "app/window/stem_look.h"
#include "engine/media/describe.h"

namespace periphon {
namespace {

void fillColourMenu(QMenu& menu, Session& session) {
    for (int colour = 0; colour < std::ssize(kColourKeys); ++colour) {
        const std::vector<Stem>& stems = session.mix().stems;
        if (std::ranges::count(stems, colour, &Stem::colour) > 0) {
            addSwitch(menu, colourName(colour), {}, [&session, colour](bool on) {
                session.changeMix(QObject::tr("showing pucks"), [&](MixSettings& mix) {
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

void fillOrderMenu(QMenu& menu, Session& session) {
    for (int order = 0; order <= kMaxOrder; ++order) {
        addChoice(
            menu,
            order > 0 ? ordinal(order).c_str() : QObject::tr("That of the recording and the beds, or 3rd"),
            session.mix().order == order, [&session, order] {
                session.changeMix(QObject::tr("the order"), [&](MixSettings& mix) { mix.order = order; });
            });
    }
}

void addKeyActions(QMenu& menu, Session& session) {
    Staging& staging = session.staging();
    using enum Staging::Keying;
    QAction* record = addSwitch(menu, QObject::tr("Record &moves while playing"), {Qt::Key_W},
                                [&](bool on) { staging.setKeying(on ? Always : WhilePaused); });
    QObject::connect(&staging, &Staging::changed, record,
                     [record, &staging] { record->setChecked(staging.keying() == Always); });
    addAction(menu, QObject::tr("&Previous key"), {Qt::CTRL | Qt::Key_Left},
              [&] { staging.seekToKey(false); });
    addAction(menu, QObject::tr("&Next key"), {Qt::CTRL | Qt::Key_Right}, [&] { staging.seekToKey(true); });
    addAction(menu, QObject::tr("&Delete the keys of this frame"), {Qt::Key_Delete}, [&] {
        const double from = session.frameSeconds();
        const double to = from + 1 / session.programme().value().frameRate() - 2 * kKeyGrainSeconds;
        staging.edit(QObject::tr("deleting a key of %1"), [&](Stem& stem) { stem.eraseKeys(from, to); });
    });
    addAction(menu, QObject::tr("Delete &all its keys"), {Qt::CTRL | Qt::Key_Delete}, [&] {
        staging.edit(QObject::tr("deleting the keys of %1"), [&](Stem& stem) {
            stem.eraseKeys(0, session.frameSeconds() - 2 * kKeyGrainSeconds);
            stem.eraseKeys(0, kLatestSeconds);
        });
    });
}

} // namespace

void fillStemMenu(QMenu& menu, QMainWindow& window, Session& session) {
    Staging& staging = session.staging();
    addPanel(menu, window, "stems", QObject::tr("&Stems"), {Qt::Key_S},
             [&] { return makeStemPanel(session); });
    addAction(menu, QObject::tr("&Choose the next stem"), {Qt::CTRL | Qt::Key_Down},
              [&] { staging.chooseNext(); });
    addAction(menu, QObject::tr("&Bring it to the middle of the view"), {Qt::Key_B},
              [&] { staging.move(session.gaze().shown().look); });
    addAction(menu, QObject::tr("&Remove it"), {Qt::SHIFT | Qt::Key_Delete}, [&] { staging.remove(); });
    menu.addSeparator();
    addKeyActions(menu, session);
    menu.addSeparator();
    addAction(menu, QObject::tr("Show or &hide all pucks"), {Qt::SHIFT | Qt::Key_H}, [&] {
        session.changeMix(QObject::tr("showing pucks"), [](MixSettings& mix) {
            const bool areAllHidden = std::ranges::all_of(mix.stems, &Stem::isHidden);
            for (Stem& stem : mix.stems) {
                stem.isHidden = !areAllHidden;
            }
        });
    });
    addLiveMenu(menu, QObject::tr("Show by co&lour"),
                [&](QMenu& colours) { fillColourMenu(colours, session); });
    addLiveMenu(menu, QObject::tr("Mix at &order"), [&](QMenu& orders) { fillOrderMenu(orders, session); });

    const auto showState = [&menu, &session] {
        menu.menuAction()->setVisible(!session.mix().stems.empty());
        for (QAction* action : menu.actions()) {
            action->setEnabled(!session.mix().stems.empty());
        }
    };
    QObject::connect(&session, &Session::mixChanged, &menu, showState);
    showState();
}

} // namespace periphon
