#pragma once

#include "engine/read/inventory.h"

namespace periphon {

/// If `inventory` is of one of the files over which a sound is split, its tracks become those of the whole
/// set, in order. The names tell the channels by number, such as "mix.3.wav" or "mix_09-16ch.wav", or by
/// name, such as "mix.W.wav" or "mix.Ls.wav". A recorder's take is known by its iXML too. A set that is
/// incomplete gives a warning instead.
void joinNumberedFiles(Inventory& inventory);

} // namespace periphon
