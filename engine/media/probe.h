#pragma once

#include "engine/media/media_info.h"

namespace periphon {

constexpr int kMinSampleRate = 8000;
constexpr int kMaxSampleRate = 384000;

/// The files that make one film.
struct MediaRequest {
    std::filesystem::path media;
    std::filesystem::path audio; ///< replaces the media's own sound; may be empty

    bool operator==(const MediaRequest&) const = default;
};

/// Throws InputError if there is nothing to play. Sound that cannot be played beside a picture that can
/// is only a warning.
MediaInfo probe(const MediaRequest& request);

/// "3rd-order ambiX + head-locked", for people.
std::string describe(const SoundInfo& sound);
std::string ordinal(int order);

} // namespace periphon
