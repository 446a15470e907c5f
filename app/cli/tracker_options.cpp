#include "app/cli/tracker_options.h"

#include "tracker/calibration_store.h"

namespace periphon {

Options trackerOptions() {
    return {{"pin", "PIN", "of a Bluetooth tracker; " + TrackerSetup().pin + " unless changed in the window"},
            {"invert", "AXES", "any of yaw,pitch,roll that the tracker has the wrong way round"},
            {"allow-network", "", "let other computers reach the ports"}};
}

TrackerSetup trackerSetupFrom(const Arguments& arguments, const QString& spec, TrackerSetup defaults) {
    const std::optional<TrackerSpec> named = spec.isEmpty() ? defaults.spec : TrackerSpec::fromText(spec);
    if (!named) {
        throw UsageError(QString("A tracker is %1, not \"%2\".").arg(TrackerSpec::kForms, spec));
    }
    const QString pin = arguments.has("pin") ? arguments.required("pin") : defaults.pin;
    if (pin.toUtf8().size() > TrackerSetup::kLongestPin) {
        throw UsageError(QString("A PIN has at most %1 characters.").arg(TrackerSetup::kLongestPin));
    }
    return {*named, pin, defaults.allowsNetwork || arguments.has("allow-network")};
}

std::optional<std::array<bool, 3>> invertedAxesFrom(const Arguments& arguments) {
    return arguments.choice(
        "invert", [](const std::string& text) { return invertedAxesFromText(QString::fromStdString(text)); },
        "any of yaw,pitch,roll, or none");
}

} // namespace periphon
