#pragma once

#include "app/project/saving.h"
#include "app/session/loader.h"
#include "app/session/looping.h"
#include "app/session/metering.h"
#include "app/session/thumbnails.h"

namespace periphon {

/// What is open, in the parts that features share. A feature is given the few that it needs, never this.
struct Session {
    Session(Player& soundPlayer, Workers& threads, Settings& stored);

    Player& player;
    Workers& workers;
    Settings& settings;
    Notices notices;
    Playhead playhead{player};
    Looping looping{playhead, settings};
    Gaze gaze;
    Metering metering{settings};
    Document document;
    Saving saving{document, notices, settings.workFolder()};
    Bookmarking bookmarking{playhead, gaze, settings.workFolder()};
    Stage stage{player, playhead, gaze, bookmarking};
    Loader loader{workers, settings, notices, document, stage};
    Thumbnails thumbnails{loader};
};

} // namespace periphon
