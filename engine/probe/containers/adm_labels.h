#pragma once

#include "engine/formats/adm.h"
#include "engine/formats/info/media_info.h"

namespace periphon {

/// Makes the track the file's HOA, or else its widest bed. Objects and matrices are an obstacle.
void applyAdm(const tags::Adm& adm, TrackInfo& track);

} // namespace periphon
