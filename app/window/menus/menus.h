// The actions that belong to no feature. The bars show some of them again as buttons.
#pragma once

#include "app/session/settings.h"

class QAction;
class QMenu;
class QMainWindow;
class QWidget;

namespace periphon {

class Loader;
class Shell;
struct Session;

struct FileActions {
    QAction* open;
    QAction* demo;
};
FileActions fillFileMenu(QMenu& menu, QWidget& window, Session& session,
                         const std::function<void(const QStringList&)>& openFiles);
void openRecent(Loader& loader, const Settings::Recent& file);
/// Saving, other versions and a new cut. Also answers the loader's requests for missing files.
void addProjectActions(QMenu& menu, QWidget& window, Session& session);
/// `done` runs once the project is saved.
void askToSaveAs(QWidget& window, Session& session, const std::function<void()>& done = {});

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
    QAction* statistics;
};
ViewActions fillViewMenu(Shell& shell, Session& session, const std::function<void()>& focusPanel);

/// These two menus appear both in the menu bar and on the status line.
void fillSoundFormatMenu(QMenu& menu, Session& session);
void fillPictureFormatMenu(QMenu& menu, Session& session);

/// The format, the track and the offset.
void addSoundFileActions(QMenu& menu, QWidget& window, Session& session);

/// The manual, the command palette and the shortcuts. Returns the palette's action.
QAction* addHelpActions(QMenu& menu, QMainWindow& window);
void addAboutAction(QMenu& menu, QMainWindow& window);

} // namespace periphon
