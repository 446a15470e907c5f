#pragma once

class QMenu;
class QWidget;

namespace periphon {

struct MonitorFeature;

/// What to listen on, the head, the order, and the panel that shows them.
void addDecoderActions(QMenu& menu, QWidget& window, MonitorFeature& feature);

} // namespace periphon
