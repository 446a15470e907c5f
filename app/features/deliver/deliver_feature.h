#pragma once

#include "app/features/deliver/delivery_choices.h"
#include "app/session/loader.h"
#include "app/session/metering.h"
#include "app/shell/shell.h"
#include "app/widgets/question.h"

namespace periphon {

/// Export, conversion, and the check of a delivery.
struct DeliverFeature {
    Document& document;
    Loader& loader;
    Playhead& playhead;
    Metering& metering;
    Settings& settings;
    Notices& notices;
    DeliveryChoices choices{};

    void addTo(Shell& shell);
    /// "Play it" and "Check it", for a file that has been written.
    std::vector<Answer> followUps(Shell& shell, const QString& file);
};

Panel* makeCheckPanel(Shell& shell, DeliverFeature& feature);
/// These take the programme as it stands, and free themselves. To be converted, it must have a field.
void showConvertDialog(Shell& shell, DeliverFeature& feature);
void showExportDialog(Shell& shell, DeliverFeature& feature);

} // namespace periphon
