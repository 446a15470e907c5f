// The boxes of an MP4 or MOV, found without reading what they hold.
#pragma once

#include "engine/base/bytes.h"

#include <vector>

namespace periphon::tags {

struct Box {
    std::string type;
    std::uint64_t typeAt = 0;
    Extent payload;
    bool overruns = false; ///< it claims more than its parent holds
};

using Boxes = std::vector<Box>;

/// The first of this type, or null.
const Box* findBox(const Boxes& boxes, std::string_view type);

/// The field after the two dates: the track's ID in `tkhd`, and the ticks per second in `mvhd` and `mdhd`.
std::uint32_t fieldAfterDates(std::string_view payload);

class BoxReader {
public:
    explicit BoxReader(Bytes& file) : file_(file) {}

    Bytes& file() const { return file_; }
    /// Reads one box and removes it from the front of `rest`.
    Box takeBox(Extent& rest);
    /// Stops after the first fragment.
    Boxes boxesIn(Extent rest);
    Boxes childrenOf(Boxes boxes, std::initializer_list<std::string_view> path);
    /// Empty if there is no such box.
    std::string payloadOf(const Boxes& boxes, std::string_view type);
    std::uint32_t trackIdOf(const Boxes& trak) { return fieldAfterDates(payloadOf(trak, "tkhd")); }

private:
    Bytes& file_;
};

} // namespace periphon::tags
