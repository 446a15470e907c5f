#include "video/film/frame_queue.h"

#include "video/film/graphics_survey.h"

#include <bit>

namespace periphon {

void FrameQueue::retire(const FilmFrame& frame) {
    if (frame.target != nullptr) {
        spare.push_back(frame);
    }
}

void FrameQueue::requestSeek(const PlayPosition& position) {
    seekRequest = position;
    ready = false;
    std::erase_if(frames, [this](const FilmFrame& frame) {
        // While scrubbing, the frame of the last seek is better than none.
        if (!frame.followsSeek) {
            retire(frame);
        }
        return !frame.followsSeek;
    });
    changed.notify_one();
}

int FrameQueue::wantedWidth() const {
    // libmpv scales with one bilinear pass, which aliases if it shrinks a frame to less than half.
    if (statistics.conversion == Conversion::OpenGl) {
        return 2 * horizonPixels * mapping.widthPerHorizon <= picture.width && picture.width > kReducedWidth
                   ? picture.width / 2
                   : picture.width;
    }
    const int useful =
        softwareGl && playing
            ? 0
            : static_cast<int>(std::bit_ceil(static_cast<unsigned>(horizonPixels * mapping.widthPerHorizon)));
    const int fitting = static_cast<int>(std::int64_t{largestTexture} * picture.width /
                                         std::max(picture.width, picture.height));
    return std::min({std::max(useful, kReducedWidth), picture.width, fitting});
}

double FrameQueue::secondsLate(const PlayPosition& frame, const PlayPosition& now) const {
    if (now.lap < frame.lap) {
        return 0;
    }
    return (now.lap - frame.lap) * picture.duration + now.seconds - frame.seconds;
}

} // namespace periphon
