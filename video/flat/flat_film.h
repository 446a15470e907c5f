#pragma once

#include "engine/base/pending_file.h"
#include "engine/base/progress.h"
#include "engine/deliver/extras.h"
#include "engine/sphere/field_source.h"

#include <cstdint>

namespace periphon {

/// An ordinary video with stereo sound, which any player shows.
struct FlatFilm {
    static constexpr int kSampleRate = 48000;

    int width = 0; ///< even, like the height
    int height = 0;
    double frameRate = 0;
    double duration = 0;
    /// The frame of a time, as 0xFFRRGGBB, row after row. It is valid until the next call.
    std::function<const std::uint8_t*(double seconds)> picture;
    /// Fills two channels, and returns how many frames; fewer only at the end.
    std::function<int(AudioView)> sound;
    std::optional<Timecode> start;
    Extras extras;
};

/// H.264 and AAC. Returns what the user should know, or nothing if it was cancelled. Throws InputError.
std::optional<std::vector<Warning>> writeFlatFilm(const FlatFilm& film, PendingFile& output,
                                                  const ProgressCallback& progress);

} // namespace periphon
