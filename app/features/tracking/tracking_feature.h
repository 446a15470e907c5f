#pragma once

#include "app/features/tracking/tracking.h"
#include "app/session/gaze.h"
#include "app/shell/shell.h"

namespace periphon {

/// The head tracker.
struct TrackingFeature {
    Player& player;
    TrackerThread& trackerThread;
    Settings& settings;
    Notices& notices;
    Gaze& gaze;
    Tracking tracking{player, trackerThread, settings, notices};

    /// Sends the head's pose to the gaze, and the gaze's viewpoint to the tracker.
    void connectParts();

    void addTo(Shell& shell);
};

/// Guides the user from choosing a tracker to re-centring, and shows the tracker's status.
Panel* makeTrackerPanel(Tracking& tracking, QAction* recentre, QAction* calibrate);
/// Guides the user through the calibration. Nothing is stored until the user saves the result.
void showCalibrationDialog(QWidget& window, Tracking& tracking);

} // namespace periphon
