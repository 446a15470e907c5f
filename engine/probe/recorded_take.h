// A field recorder may write a mono or stereo file for each input. The field then lies beside spot
// microphones, the recorder's own mix and safety copies, and unarmed inputs leave gaps in the numbers.
#pragma once

#include "engine/read/inventory.h"

namespace periphon {

struct RecordedTake {
    /// A track for each file, if they hold a field or a bed. The tracks beside it have a role.
    std::optional<Inventory> joined;
    bool lacksFiles = false; ///< files seem to be missing, so nothing was joined
};

/// The take that a file belongs to, by the names and the iXML of its neighbours; nothing if it is of none.
std::optional<RecordedTake> recordedTakeOf(const TrackInfo& own);

} // namespace periphon
