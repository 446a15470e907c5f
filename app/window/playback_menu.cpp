#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/menus.h"
#include "app/window/theme.h"

namespace periphon {

PlaybackActions fillPlaybackMenu(QMenu& menu, Session& session) {
    PlaybackActions actions{};
    actions.play =
        addAction(menu, QObject::tr("&Play or pause"), {Qt::Key_Space, Qt::Key_MediaTogglePlayPause},
                  [&] { session.setPlaying(!session.isPlaying()); });
    actions.play->setAutoRepeat(false);
    actions.loop = addSwitch(menu, QObject::tr("&Loop"), {Qt::CTRL | Qt::Key_L},
                             [&](bool on) { session.setLooping(on); });
    menu.addSeparator();
    actions.stepBack =
        addAction(menu, QObject::tr("P&revious frame"), {Qt::Key_Comma}, [&] { session.stepFrames(-1); });
    actions.stepForward =
        addAction(menu, QObject::tr("&Next frame"), {Qt::Key_Period}, [&] { session.stepFrames(1); });
    addAction(menu, QObject::tr("&Back 5 seconds"), {Qt::SHIFT | Qt::Key_Left},
              [&] { session.seek(session.shownSeconds() - 5); });
    addAction(menu, QObject::tr("&Forward 5 seconds"), {Qt::SHIFT | Qt::Key_Right},
              [&] { session.seek(session.shownSeconds() + 5); });
    addAction(menu, QObject::tr("Go to the &start"), {Qt::Key_Home}, [&] { session.seek(0); });

    actions.loop->setIcon(themeIcon("loop"));
    actions.stepBack->setIcon(themeIcon("step-back"));
    actions.stepForward->setIcon(themeIcon("step-forward"));
    const auto showState = [&menu, &session, actions] {
        for (QAction* action : menu.actions()) {
            action->setEnabled(session.programme().has_value());
        }
        actions.play->setIcon(themeIcon(session.isPlaying() ? "pause" : "play"));
        actions.loop->setChecked(session.isLooping());
    };
    QObject::connect(&session, &Session::changed, &menu, showState);
    showState();
    return actions;
}

} // namespace periphon
