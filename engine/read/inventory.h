#pragma once

#include "engine/formats/info/media_info.h"

namespace periphon {

/// All that one file holds, before anything is chosen.
struct Inventory {
    std::vector<TrackInfo> tracks;
    std::optional<PictureInfo> picture;
    std::vector<Warning> warnings;
};

/// Throws InputError.
Inventory takeInventory(const std::filesystem::path& path);

} // namespace periphon
