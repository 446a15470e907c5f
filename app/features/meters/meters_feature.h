#pragma once

#include "app/project/document.h"
#include "app/session/metering.h"
#include "app/shell/shell.h"

namespace periphon {

/// The radar, the peaks and the loudness.
struct MetersFeature {
    Metering& metering;
    Document& document;
    bool isOnHeadphones = true; ///< the outputs are then named left and right

    void addTo(Shell& shell);
};

Panel* makeMeterPanel(MetersFeature& feature);
/// How the radar is shown.
void addRadarRows(Panel& panel, QFormLayout& form, Metering& metering);

} // namespace periphon
