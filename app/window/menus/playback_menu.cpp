#include "app/session/session.h"
#include "app/widgets/actions.h"
#include "app/widgets/theme.h"
#include "app/window/dialogs/dialogs.h"
#include "app/window/menus/menus.h"

namespace periphon {

PlaybackActions fillPlaybackMenu(QMenu& menu, QWidget& window, Session& session) {
    PlaybackActions actions{};
    actions.play =
        addAction(menu, QObject::tr("&Play or pause"), {Qt::Key_Space, Qt::Key_MediaTogglePlayPause}, [&] {
            session.playhead.setPlaying(!session.playhead.isPlaying() &&
                                        session.playhead.windingSpeed() == 0);
        });
    actions.play->setAutoRepeat(false);
    actions.loop = addSwitch(menu, QObject::tr("&Loop"), {Qt::CTRL | Qt::Key_L},
                             [&](bool on) { session.looping.set(on, Remember::Yes); });
    menu.addSeparator();
    addAction(menu, QObject::tr("Re&wind"), {Qt::Key_J}, [&] {
        session.playhead.shuttle(false);
    })->setAutoRepeat(false);
    addAction(menu, QObject::tr("S&top"), {Qt::Key_K}, [&] { session.playhead.setPlaying(false); });
    addAction(menu, QObject::tr("Play or fast-forwar&d"), {Qt::Key_L}, [&] {
        session.playhead.shuttle(true);
    })->setAutoRepeat(false);
    menu.addSeparator();
    actions.stepBack = addAction(menu, QObject::tr("P&revious frame"), {Qt::Key_Comma},
                                 [&] { session.playhead.stepFrames(-1); });
    actions.stepForward = addAction(menu, QObject::tr("&Next frame"), {Qt::Key_Period},
                                    [&] { session.playhead.stepFrames(1); });
    addAction(menu, QObject::tr("&Back 5 seconds"), {Qt::SHIFT | Qt::Key_Left},
              [&] { session.playhead.seek(session.playhead.shownSeconds() - 5); });
    addAction(menu, QObject::tr("&Forward 5 seconds"), {Qt::SHIFT | Qt::Key_Right},
              [&] { session.playhead.seek(session.playhead.shownSeconds() + 5); });
    addAction(menu, QObject::tr("Go to the &start"), {Qt::Key_Home}, [&] { session.playhead.seek(0); });
    addAction(menu, QObject::tr("&Go to a timecode…"), {Qt::Key_G},
              [&] { showTimecodeDialog(window, session); });
    menu.addSeparator();

    actions.loop->setIcon(themeIcon("loop"));
    actions.stepBack->setIcon(themeIcon("step-back"));
    actions.stepForward->setIcon(themeIcon("step-forward"));
    const auto showState = [&menu, &session, actions] {
        for (QAction* action : menu.actions()) {
            action->setEnabled(session.loader.programme().has_value());
        }
        actions.play->setIcon(themeIcon(session.playhead.isPlaying() ? "pause" : "play"));
        actions.loop->setChecked(session.looping.isOn());
    };
    keepUpdated(menu, session.loader, &Loader::changed, showState);
    QObject::connect(&session.playhead, &Playhead::changed, &menu, showState);
    QObject::connect(&session.looping, &Looping::changed, &menu, showState);
    QTimer::singleShot(0, &menu, showState); // once the features have added their actions
    return actions;
}

} // namespace periphon
