// Every action of the window is in one of these menus. The bars show some of them again as buttons.
#pragma once

class QAction;
class QMenu;
class QMainWindow;
class QWidget;

namespace periphon {

class KeyboardFocus;
class Session;
class Settings;

struct FileActions {
    QAction* open;
    QAction* demo;
};
FileActions fillFileMenu(QMenu& menu, QWidget& window, Session& session, Settings& settings);

void fillEditMenu(QMenu& menu, QWidget& window, Session& session);

struct PlaybackActions {
    QAction* play;
    QAction* stepBack;
    QAction* stepForward;
    QAction* loop;
};
PlaybackActions fillPlaybackMenu(QMenu& menu, QWidget& window, Session& session);

struct ViewActions {
    QAction* lookFront;
    QAction* flat;
    QAction* fullScreen;
};
ViewActions fillViewMenu(QMenu& menu, QMainWindow& window, Session& session, KeyboardFocus& focus);

struct SoundActions {
    QAction* mute;
};
SoundActions fillSoundMenu(QMenu& menu, QWidget& window, Session& session);

struct MixActions {
    QAction* turner;
};
MixActions fillMixMenu(QMenu& menu, QMainWindow& window, Session& session, Settings& settings);

/// It is hidden until there is a stem.
void fillStemMenu(QMenu& menu, QMainWindow& window, Session& session);
struct ReviewActions {
    QAction* notes;
};
ReviewActions fillReviewMenu(QMenu& menu, QMainWindow& window, Session& session);

/// Renders, the DAW, solo, dim and focus.
void addAuditionActions(QMenu& menu, QMainWindow& window, Session& session, Settings& settings);

void fillHelpMenu(QMenu& menu, QMainWindow& window, Session& session);

void fillTrackerMenu(QMenu& menu, QWidget& window, Session& session);

} // namespace periphon
