#pragma once

class QWidget;

namespace periphon {

struct Session;

/// Returns false if closing would lose a running export or unsaved changes. In that case it asks the user or
/// waits, and closes the window later.
bool isReadyToClose(QWidget& window, Session& session);

} // namespace periphon
