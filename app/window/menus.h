// The actions that belong to no feature. The bars show some of them again as buttons.
#pragma once

class QAction;
class QMenu;
class QMainWindow;
class QWidget;

namespace periphon {

class KeyboardFocus;
struct Features;
struct Session;

struct FileActions {
    QAction* open;
    QAction* demo;
};
FileActions fillFileMenu(QMenu& menu, QWidget& window, Features& features);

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
};
ViewActions fillViewMenu(QMenu& menu, QMainWindow& window, Session& session, KeyboardFocus& focus);

/// The format, the track and the offset.
void addSoundFileActions(QMenu& menu, QWidget& window, Session& session);

void addShortcutsAction(QMenu& menu, QMainWindow& window);
void addAboutAction(QMenu& menu, QMainWindow& window);

} // namespace periphon
