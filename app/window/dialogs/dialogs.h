// The dialogs that belong to no feature. None of them blocks playback, and each deletes itself when closed.
#pragma once

#include <QMainWindow>

namespace periphon {

class Document;
struct Offset;
struct Session;

/// Finds any action of the window's menus by the words that a user would type, and triggers the action.
void showCommandPalette(QMainWindow& window);
/// The manual is built into the program.
void showManual(QWidget& window);
void showShortcuts(QMainWindow& window);
void showTimecodeDialog(QWidget& window, Session& session);
/// Probes the film in the background, then asks how far to shift the notes and stems, and shows the effects.
void showNewCutDialog(QWidget& window, Session& session, const QString& film);
/// Sets how much later than the picture the sound plays. Each change is heard at once.
void showOffsetDialog(QWidget& window, Session& session);

} // namespace periphon
