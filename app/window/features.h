#pragma once

#include "app/features/audition/audition_feature.h"
#include "app/features/deliver/deliver_feature.h"
#include "app/features/headset/headset_feature.h"
#include "app/features/meters/meters_feature.h"
#include "app/features/mix/mix_feature.h"
#include "app/features/monitor/monitor_feature.h"
#include "app/features/review/review_feature.h"
#include "app/features/show/remote_control.h"
#include "app/features/show/show_feature.h"
#include "app/features/stems/stems_feature.h"
#include "app/features/tracking/tracking_feature.h"
#include "app/session/session.h"

namespace periphon {

/// The one place that makes the features, and connects one with another.
struct Features {
    Features(Session& shared, SoundOutput& output, const DeviceChoice& device);

    /// Each feature adds its actions, panels and overlays, in the order that the menus then have.
    void addTo(Shell& shell);
    void listenForOsc(int port, bool allowsNetwork);

    /// Opens media. HRTFs, headphone EQs and speaker layouts go to the decoder, and a show goes to its panel.
    void open(QStringList files);
    /// Handles files dropped at `place` on the picture. With `addsToMix` (Shift), they always become stems or
    /// beds.
    void drop(QStringList files, const Direction& place, bool addsToMix);
    bool isOpening() const { return session.loader.isOpening() || stems.editor.isBusy(); }

    Session& session;
    MonitorFeature monitor;
    TrackingFeature tracker{session.player, session.workers.tracker(), session.settings, session.notices,
                            session.gaze};
    MetersFeature meters{session.metering, session.document};
    MixFeature mix{session.document, session.loader, session.playhead, session.metering, addRadarRows};
    StemsFeature stems{session.document, session.loader,  session.playhead, session.gaze,
                       session.notices,  session.workers, session.player};
    ReviewFeature review{session.document, session.loader,      session.playhead,
                         session.gaze,     session.bookmarking, session.saving,
                         session.notices,  session.settings,    session.thumbnails};
    AuditionFeature audition{session.document, session.loader,  session.playhead,
                             session.settings, session.notices, session.player};
    DeliverFeature deliver{session.document, session.loader,   session.playhead,
                           session.metering, session.settings, session.notices};
    ShowFeature show{session.document, session.loader, session.settings, session.notices};
    HeadsetFeature headset{session.document, session.loader, session.playhead, session.gaze, session.notices};
    std::unique_ptr<RemoteControl>
        remote; ///< null without --osc; declared last, because its thread calls the DAW link
};

} // namespace periphon
