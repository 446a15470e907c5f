// The dialogs that write a file. Each takes the programme as it stands, and frees itself.
#pragma once

#include "app/programme/programme.h"
#include "app/programme/rendering.h"

class QWidget;

namespace periphon {

class Notices;

/// The programme must have a field.
void showConvertDialog(QWidget& window, Notices& notices, const Programme& programme);
void showExportDialog(QWidget& window, Notices& notices, const Programme& programme);
void showNotesDialog(QWidget& window, Notices& notices, const Programme& programme);
/// `view` serves if no look has been recorded, and `rendering` for its head.
void showFlatDialog(QWidget& window, Notices& notices, const Programme& programme, const Viewpoint& view,
                    const Rendering& rendering);

} // namespace periphon
