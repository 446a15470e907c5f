#pragma once

class QWidget;

namespace periphon {

/// Opens the manual, which is built into the program, with a search of all its pages.
void showManual(QWidget& window);

} // namespace periphon
