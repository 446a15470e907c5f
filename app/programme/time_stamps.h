// Where a broadcast WAV belongs on the timeline, by the time of day at which it starts.
#pragma once

#include "engine/formats/info/media_info.h"

namespace periphon {

/// A stretch of the day, in seconds since midnight.
struct Timeline {
    double start = 0;
    double duration = 0;

    /// By the film's timecode, if it has one.
    static std::optional<Timeline> ofFilm(const MediaInfo& info);
    /// The timeline on which the recording lies where it is played: that of its own stamp, unless the stamp
    /// has nothing to do with the film's timecode.
    static std::optional<Timeline> ofRecording(const MediaInfo& info);

    /// How much later than the timeline the sound starts. Nothing unless the two overlap, since a DAW may
    /// stamp a bounce with zero, or with a time of its own.
    std::optional<double> placeOf(const TrackInfo& track) const;
};

/// The message that a track has been placed by its time stamp.
std::string placedByStamp(const TrackInfo& track, double place);
/// Says that the sound has been moved to `place` by its stamp, or, unless it `isFollowed`, that it would be.
void addStampWarning(const TrackInfo& track, double place, bool isFollowed, const Offset& otherOffset,
                     MediaInfo& info);

} // namespace periphon
