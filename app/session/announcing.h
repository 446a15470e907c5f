#pragma once

#include "app/session/loader.h"

namespace periphon {

/// Tells the user what was found on opening, with the remedies.
void announce(Loader& loader, Notices& notices, bool inPlace);

/// Says what the film's project changes in the sound, and offers the project that the user last worked in.
void announceEarlierWork(Loader& loader, Notices& notices, const Playhead& playhead,
                         const Resumption& resumption);

} // namespace periphon
