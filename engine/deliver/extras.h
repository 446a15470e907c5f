// What a film holds besides its picture and its sound, and which of that a delivery keeps.
#pragma once

#include "engine/deliver/platform.h"
#include "engine/formats/info/delivery_labels.h"
#include "engine/formats/info/media_info.h"

#include <cmath>

namespace periphon {

struct Extras {
    /// Subtitles, or another sound.
    struct Track {
        int stream = 0;
        TrackLabel label;
        std::string name; ///< for messages
    };

    std::filesystem::path film;
    double origin = 0;          ///< the film's timestamp at the delivery's start
    double duration = INFINITY; ///< of a stretch; subtitles and other sounds are cut there
    Metadata tags;
    std::vector<Chapter> chapters;
    TrackLabel picture;
    TrackLabel sound;
    std::vector<Track> tracks;
    std::vector<Warning> losses;      ///< what is left out, and why
    std::vector<std::string> leftOut; ///< the names of what is left out

    /// "subtitle track 1 (subrip, swe), 2 chapters and the tag title"; empty if nothing is kept.
    std::string description() const;
    /// A warning that repeats `leftOut` when the export ends. Empty if everything is kept.
    std::vector<Warning> reminder() const;
    /// Limits the extras to a time range. If they hold another sound track, the range must start at 0.
    void cutTo(double start, double end);
};

/// Reads the files, and throws InputError. `sound` is the recording that is delivered; unless it lies in the
/// film, it replaces the film's own. `singleTrackReason` is empty if other sound tracks may be kept.
Extras findExtras(const PictureInfo& picture, const std::optional<SoundInfo>& sound, ContainerType wrapping,
                  const std::string& singleTrackReason);

/// A file's credits, comment and markers, in its own time. It reads the file, and gives nothing for one that
/// FFmpeg cannot open.
DeliveryLabels labelsIn(const std::filesystem::path& file);

} // namespace periphon
