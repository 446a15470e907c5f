#pragma once

#include "engine/formats/info/media_info.h"
#include "video/picture/picture.h"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>

class QOpenGLFramebufferObject;

namespace periphon {

/// A decoded frame, either in a texture or as planes in memory.
struct FilmFrame {
    QOpenGLFramebufferObject* target = nullptr; ///< owned by the decoding thread
    GLsync lastDrawn = nullptr;                 ///< signalled when the view has read the texture
    GLsync written = nullptr;                   ///< signalled when the decoder has filled the texture
    std::uint64_t serial = 0;
    ColourCoding colour;
    std::optional<PlanarFrame> planes; ///< replaces all of the above
    PlayPosition position;
    bool followsSeek = false; ///< shown at once, even if it is not yet due

    bool exists() const { return target != nullptr || planes; }
};

/// Everything that `Film` and its decoding thread share: the frames going one way, and requests the other.
struct FrameQueue {
    const PictureInfo picture;
    std::atomic<bool> stopping = false;

    mutable std::mutex mutex;        ///< guards the members below; hold it to call `retire` and the rest
    std::condition_variable changed; ///< wakes the decoding thread
    FilmFrame shown;
    std::deque<FilmFrame> frames; ///< decoded, and not yet shown
    std::vector<FilmFrame> spare; ///< frames whose textures can be reused
    std::optional<PlayPosition> seekRequest;
    bool ready = false; ///< the frame of the last seek has been decoded
    FrameMapping mapping;
    int horizonPixels = 0;
    bool playing = true;
    bool softwareGl = false;
    int largestTexture = 0;
    QString problem;
    FilmStatistics statistics;

    /// Keeps a frame's texture for reuse.
    void retire(const FilmFrame& frame);
    void requestSeek(const PlayPosition& position);
    /// The width of texture that the view can make use of.
    int wantedWidth() const;
    /// How late a frame is at `now`, counting the laps of a loop. It needs no lock.
    double secondsLate(const PlayPosition& frame, const PlayPosition& now) const;
};

} // namespace periphon
