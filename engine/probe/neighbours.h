// The files beside a sound file, which may hold its other channels.
#pragma once

#include "engine/read/inventory.h"

namespace periphon {

/// What lies in the file's folder, itself included; 100 000 entries at most.
std::vector<std::filesystem::path> neighboursOf(const std::filesystem::path& file);
/// The inventory of a file, if it is one playable track of the same rate and length as `own`. Files of other
/// lengths are takes, and not channels.
std::optional<Inventory> matchingPart(const TrackInfo& own, const std::filesystem::path& path);

} // namespace periphon
