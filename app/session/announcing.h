#pragma once

#include "app/session/loader.h"

namespace periphon {

/// Tells the user what was found on opening, with the remedies, and lists the files as recent.
void announce(Loader& loader, Notices& notices, Settings& settings, bool inPlace);

/// Tells what a film has brought back with it, and where there is more.
void announceEarlierWork(Loader& loader, Notices& notices, const Playhead& playhead,
                         const Resumption& resumption);

} // namespace periphon
