#pragma once

#include "app/project/document.h"
#include "app/session/metering.h"
#include "app/shell/shell.h"

namespace periphon {

/// The radar, the peaks and the loudness.
struct MetersFeature {
    Metering& metering;
    Document& document;
    QStringList outputNames{"L", "R"};

    void addTo(Shell& shell);
};

/// `options` become the panel's context menu.
Panel* makeMeterPanel(MetersFeature& feature, const QList<QAction*>& options);
/// Adds the controls for the radar's opacity, range and band.
void addRadarRows(Panel& panel, QFormLayout& form, Metering& metering);

} // namespace periphon
