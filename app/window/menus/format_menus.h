// The menus that say how a file is taken. They hang in the menu bar and on the status line alike.
#pragma once

class QMenu;

namespace periphon {

struct Session;

void fillSoundFormatMenu(QMenu& menu, Session& session);
void fillPictureFormatMenu(QMenu& menu, Session& session);

} // namespace periphon
