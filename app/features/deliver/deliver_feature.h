#pragma once

#include "app/features/deliver/delivery_choices.h"
#include "app/session/loader.h"
#include "app/session/metering.h"
#include "app/shell/shell.h"
#include "app/widgets/question.h"

namespace periphon {

/// Export, conversion, sets of deliveries, and the check of a delivery.
struct DeliverFeature {
    Document& document;
    Loader& loader;
    Playhead& playhead;
    Metering& metering;
    Settings& settings;
    Notices& notices;
    DeliveryChoices choices{};

    void addTo(Shell& shell);
};

Panel* makeDeliverPanel(Shell& shell, DeliverFeature& feature);
Panel* makeCheckPanel(Shell& shell, DeliverFeature& feature);
/// These dialogs copy the current programme and delete themselves. Conversion needs ambisonic sound.
void showConvertDialog(Shell& shell, DeliverFeature& feature);
void showExportDialog(Shell& shell, DeliverFeature& feature);

} // namespace periphon
