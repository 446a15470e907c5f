#include "app/features/tracking/tracker_settings.h"

namespace periphon {

TrackerChoice storedTrackerChoice(const Settings& settings) {
    const QString pin = settings.text("tracker/pin");
    return {{TrackerSpec::fromText(settings.text("tracker/use")).value_or(TrackerSpec()),
             pin.isEmpty() ? TrackerSetup().pin : pin.left(TrackerSetup::kLongestPin),
             settings.flag("tracker/network")},
            PoseTarget::fromText(settings.text("tracker/send")),
            settings.flag("tracker/turns-picture"),
            settings.flag("tracker/turns-speakers")};
}

void storeChanges(Settings& settings, const TrackerChoice& before, const TrackerChoice& after) {
    const auto valuesOf = [](const TrackerChoice& choice) {
        return QVariantMap{{"use", choice.setup.spec.text()},
                           {"pin", choice.setup.pin},
                           {"network", choice.setup.allowsNetwork},
                           {"send", choice.target ? choice.target->text() : QString()},
                           {"turns-picture", choice.turnsPicture},
                           {"turns-speakers", choice.turnsSpeakers}};
    };
    settings.storeDiffering("tracker/", valuesOf(before), valuesOf(after));
}

void storeTracker(Settings& settings, const TrackerSetup& setup) {
    settings.store("tracker/use", setup.spec.text());
    settings.store("tracker/pin", setup.pin);
}

} // namespace periphon
