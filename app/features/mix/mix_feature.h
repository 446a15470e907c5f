#pragma once

#include "app/session/loader.h"
#include "app/session/metering.h"
#include "app/shell/shell.h"

namespace periphon {

/// The sound field's rotation, the limiter and YouTube's inverse EQ.
struct MixFeature {
    Document& document;
    Loader& loader;
    Playhead& playhead;
    Metering& metering;
    /// Adds the radar's controls to the rotation panel.
    std::function<void(Panel&, QFormLayout&, Metering&)> addRadarRows;
    /// Set by the limiter's panel, which shows the work's progress.
    std::function<void()> reachTarget;

    void addTo(Shell& shell);
};

Panel* makeRotationPanel(MixFeature& feature);
Panel* makeLimiterPanel(MixFeature& feature);

} // namespace periphon
