#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace periphon {

struct TrackLabel {
    std::string language; ///< three letters of ISO 639-2, or empty
    std::string title;
    int disposition = 0; ///< FFmpeg's flags
};

/// Text tags, by FFmpeg's keys in lower case.
using Metadata = std::map<std::string, std::string>;

/// Or a marker. Times are in seconds.
struct Chapter {
    double start = 0;
    double end = 0;
    std::string title;
};

/// What a delivered sound file says of itself, besides its format.
struct DeliveryLabels {
    std::optional<double> startSeconds; ///< since midnight
    Metadata credits;                   ///< title, artist, copyright and the like
    std::string description;
    std::vector<Chapter> markers;
};

} // namespace periphon
