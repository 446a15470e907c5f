// The dialogs that write a file. Each takes the programme as it stands, and frees itself.
#pragma once

#include "app/session/programme.h"

class QWidget;

namespace periphon {

/// The programme must have a field.
void showConvertDialog(QWidget& window, const Programme& programme);
void showExportDialog(QWidget& window, const Programme& programme);

} // namespace periphon
