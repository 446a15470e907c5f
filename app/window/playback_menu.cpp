#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/menus.h"
#include "app/window/small_dialogs.h"
#include "app/window/theme.h"

namespace periphon {

PlaybackActions fillPlaybackMenu(QMenu& menu, QWidget& window, Session& session) {
    PlaybackActions actions{};
    actions.play =
        addAction(menu, QObject::tr("&Play or pause"), {Qt::Key_Space, Qt::Key_MediaTogglePlayPause}, [&] {
            session.setPlaying(!session.isPlaying() && session.playhead().windingSpeed() == 0);
        });
    actions.play->setAutoRepeat(false);
    actions.loop = addSwitch(menu, QObject::tr("&Loop"), {Qt::CTRL | Qt::Key_L},
                             [&](bool on) { session.setLooping(on); });
    menu.addSeparator();
    addAction(menu, QObject::tr("Back&wards, or faster"), {Qt::Key_J}, [&] {
        session.playhead().shuttle(false);
    })->setAutoRepeat(false);
    addAction(menu, QObject::tr("S&top"), {Qt::Key_K}, [&] { session.setPlaying(false); });
    addAction(menu, QObject::tr("Forwar&ds, or faster"), {Qt::Key_L}, [&] {
        session.playhead().shuttle(true);
    })->setAutoRepeat(false);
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
    addAction(menu, QObject::tr("&Go to a timecode…"), {Qt::Key_G}, [&] { askForTimecode(window, session); });
    menu.addSeparator();
    addAction(menu, QObject::tr("Set the &in point"), {Qt::Key_I}, [&] { session.reviewing().markIn(); });
    addAction(menu, QObject::tr("Set the &out point"), {Qt::Key_O}, [&] { session.reviewing().markOut(); });
    addAction(menu, QObject::tr("Go to the in point"), {Qt::SHIFT | Qt::Key_I},
              [&] { session.seek(session.source().review.stretch.in.value_or(0)); });
    addAction(menu, QObject::tr("&Clear both points"), {Qt::Key_X},
              [&] { session.reviewing().clearMarks(); });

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
