#pragma once

#include "video/film/frame_queue.h"

#include <functional>

class QSurface;

namespace periphon {

/// The body of a film's decoding thread. It keeps `queue` a few frames ahead of `clock`, serves its seek
/// requests, and returns once it is stopping. An error is left in the queue's `problem`.
void decodeFilm(FrameQueue& queue, const std::function<PlayPosition()>& clock, QSurface& surface,
                Conversion conversion);

} // namespace periphon
