#pragma once

#include "engine/media/pending_file.h"
#include "engine/media/streaming.h"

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
};

/// H.264 and AAC. Returns false if it was cancelled, and then nothing is left on disk. Throws InputError.
bool writeFlatFilm(const FlatFilm& film, PendingFile& output, const ProgressCallback& progress);

} // namespace periphon
