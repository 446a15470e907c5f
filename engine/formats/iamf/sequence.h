// Where the temporal units of an IAMF sequence lie in a file. A unit has one frame of each substream.
#pragma once

#include "engine/formats/iamf/descriptors.h"

#include <istream>

namespace periphon::iamf {

constexpr int kMaxObusPerUnit = 1024;
constexpr std::uint64_t kLargestUnit = (16 << 20) - 1;
constexpr std::size_t kMostUnits = 1 << 22; ///< 23 hours, at 20 ms each

struct Sequence {
    /// The size is 0 for a unit that was lost to damage.
    struct Unit {
        std::uint64_t start : 40 = 0;
        std::uint64_t size : 24 = 0;
    };

    Descriptors descriptors;
    std::uint64_t descriptorsAt = 0;
    std::vector<Unit> units;
    bool isCutOff = false;
    bool isDamaged = false;
    bool hasMoreSequences = false; ///< another sequence or edit follows, which is not played

    // What an MP4 adds, in seconds.
    double delay = 0;      ///< before the sound starts
    double editStart = 0;  ///< in the sound before it is trimmed
    double editLength = 0; ///< 0 if it is not told; rounded up to the file's own ticks

    /// Throws Fault past the limits.
    void addUnit(std::uint64_t start, std::uint64_t size);
};

// Both throw Fault.
Sequence indexRawSequence(std::istream& file);
Sequence indexMp4Sequence(std::istream& file, std::uint32_t trackId);

} // namespace periphon::iamf
