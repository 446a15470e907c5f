#pragma once

#include "engine/formats/info/media_info.h"
#include "video/picture/planar_frame.h"

#include <cstdint>
#include <memory>

namespace periphon {

/// Finds the frames of a film or a photograph by their time. It is quickest from one time to a later one.
/// Throws InputError.
class FrameSeeker {
public:
    /// 0xFFRRGGBB. They are valid until the next call.
    struct Pixels {
        const std::uint8_t* data = nullptr;
        int width = 0;
        int height = 0;
        int bytesPerRow = 0;
    };

    explicit FrameSeeker(const PictureInfo& picture);
    ~FrameSeeker();

    /// The frame that shows at this time, scaled down to `mostWidth` if it is wider.
    Pixels at(double seconds, int mostWidth);
    /// The same frame as it was decoded. It stays valid for as long as it is kept.
    PlanarFrame planesAt(double seconds);
    /// The time of the latest damage that decoding has passed over, if any.
    std::optional<double> damagedAt() const;

private:
    struct State;
    void goTo(double seconds);

    std::unique_ptr<State> state_;
};

} // namespace periphon
