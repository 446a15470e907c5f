#pragma once

#include "app/session/loader.h"
#include "app/session/metering.h"
#include "app/shell/shell.h"

namespace periphon {

/// Export, conversion, and the check of a delivery.
struct DeliverFeature {
    Loader& loader;
    Playhead& playhead;
    Metering& metering;
    Settings& settings;
    Notices& notices;

    void addTo(Shell& shell);
};

Panel* makeCheckPanel(DeliverFeature& feature);
/// These take the programme as it stands, and free themselves. To be converted, it must have a field.
void showConvertDialog(QWidget& window, Notices& notices, const Programme& programme);
void showExportDialog(QWidget& window, Notices& notices, const Programme& programme);

} // namespace periphon
