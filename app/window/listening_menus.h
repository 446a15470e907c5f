#pragma once

class QMenu;
class QWidget;

namespace periphon {

class Session;

/// What to listen on, the head, the order, and the panel that shows them.
void addListeningActions(QMenu& menu, QWidget& window, Session& session);

} // namespace periphon
