// The actions that belong to no feature. The bars show some of them again as buttons.
#pragma once

#include "app/session/settings.h"

class QAction;
class QMenu;
class QMainWindow;
class QWidget;

namespace periphon {

class KeyboardFocus;
class Loader;
class Shell;
struct Features;
struct Session;

struct FileActions {
    QAction* open;
    QAction* demo;
};
FileActions fillFileMenu(QMenu& menu, QWidget& window, Features& features);

void openRecent(Loader& loader, const Settings::Recent& file);
void fillEditMenu(QMenu& menu, QWidget& window, Session& session);

struct PlaybackActions {
    QAction* play;
    QAction* stepBack;
    QAction* stepForward;
    QAction* loop;
};
PlaybackActions fillPlaybackMenu(QMenu& menu, QWidget& window, Session& session);
void askForTimecode(QWidget& window, Session& session);

struct ViewActions {
    QAction* lookFront;
    QAction* flat;
    QAction* fullScreen;
    QAction* statistics;
};
ViewActions fillViewMenu(Shell& shell, Session& session, KeyboardFocus& focus);

/// The format, the track and the offset.
void addSoundFileActions(QMenu& menu, QWidget& window, Session& session);

/// The manual, the command palette and the shortcuts. Returns the palette's action.
QAction* addHelpActions(QMenu& menu, QMainWindow& window);
void addAboutAction(QMenu& menu, QMainWindow& window);

} // namespace periphon
