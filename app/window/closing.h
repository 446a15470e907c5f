#pragma once

class QWidget;

namespace periphon {

struct Session;

/// False while closing would lose something: a running export, or changes that are not written. It then asks
/// or waits, and closes the window itself once that is settled.
bool isReadyToClose(QWidget& window, Session& session);

} // namespace periphon
