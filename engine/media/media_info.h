// What a file holds, and how that is known. Times are seconds on the film's timeline, which starts at 0.
#pragma once

#include "engine/media/field_source.h"

#include <filesystem>
#include <optional>

namespace periphon {

/// One sound track of one file.
struct TrackInfo {
    std::filesystem::path path;
    int streamIndex = 0;
    int channels = 0;
    int sampleRate = 0;
    std::string codec;
    double origin = 0; ///< the file's timestamp at time 0
    double duration = 0;
    bool taggedAmbisonic = false;
};

struct SoundInfo {
    TrackInfo track;
    FieldShape shape;
    bool guessed = false;

    bool hasField() const { return shape.order > 0; }
};

struct PictureInfo {
    std::filesystem::path path;
    int trackNumber = 1; ///< among the file's video tracks
    int width = 0;
    int height = 0;
    std::string codec;
    double frameRate = 0;
    double origin = 0; ///< the file's timestamp at time 0
    double duration = 0;
    bool guessed = false;
};

struct MediaInfo {
    std::optional<SoundInfo> sound;
    std::optional<PictureInfo> picture;
    std::vector<Warning> warnings;

    double duration() const {
        return std::max(sound ? sound->track.duration : 0, picture ? picture->duration : 0);
    }
};

} // namespace periphon
