#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace periphon {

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
