// The dialogs that write a file. Each takes the programme as it stands, and frees itself.
#pragma once

#include "app/programme/programme.h"
#include "app/programme/rendering.h"

class QWidget;

namespace periphon {

/// The programme must have a field.
void showConvertDialog(QWidget& window, const Programme& programme);
void showExportDialog(QWidget& window, const Programme& programme);
void showNotesDialog(QWidget& window, const Programme& programme);
/// `view` serves if no look has been recorded, and `rendering` for its head.
void showFlatDialog(QWidget& window, const Programme& programme, const Viewpoint& view,
                    const Rendering& rendering);

} // namespace periphon
