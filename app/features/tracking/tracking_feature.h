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

    /// Has the gaze follow the head, and the tracker know of the gaze.
    void connectParts();

    void addTo(Shell& shell);
};

/// Leads from choosing a tracker to a centred head, and shows how it is doing.
Panel* makeTrackerPanel(Tracking& tracking, QAction* recentre, QAction* calibrate);

} // namespace periphon
