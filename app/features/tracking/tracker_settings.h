// The head tracker in settings.ini, and its calibrations in trackers.ini.
#pragma once

#include "app/session/settings.h"
#include "tracker/calibration_store.h"
#include "tracker/links/tracker_setup.h"

namespace periphon {

struct TrackerChoice {
    TrackerSetup setup;
    std::optional<PoseTarget> target;
    bool turnsPicture = false;
    bool turnsSpeakers = false;
};

TrackerChoice storedTrackerChoice(const Settings& settings);
void storeChanges(Settings& settings, const TrackerChoice& before, const TrackerChoice& after);
/// Stores the tracker and its PIN, even if they came from the command line.
void storeTracker(Settings& settings, const TrackerSetup& setup);

inline CalibrationStore storedCalibrations(const Settings& settings) {
    return CalibrationStore(settings.fileBeside("trackers.ini"));
}

} // namespace periphon
