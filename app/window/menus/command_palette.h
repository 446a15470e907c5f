#pragma once

class QMainWindow;

namespace periphon {

/// Finds any action of the window's menus by the words that a user would type, and carries it out.
void showCommandPalette(QMainWindow& window);

} // namespace periphon
