#pragma once

#include "engine/media/inventory.h"

namespace periphon {

/// If `inventory` is of one of the numbered files over which a field is split, such as "mix.3.wav" or
/// "mix_09-16ch.wav", its tracks become those of the whole set, in order. A set that is incomplete gives
/// a warning instead.
void joinNumberedFiles(Inventory& inventory);

} // namespace periphon
