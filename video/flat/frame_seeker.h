#pragma once

#include "engine/formats/info/media_info.h"
#include "video/picture/planar_frame.h"

#include <memory>

namespace periphon {

/// Finds the frames of a film or a photograph by their time. It is quickest from one time to a later one.
/// Throws InputError.
class FrameSeeker {
public:
    explicit FrameSeeker(const PictureInfo& picture);
    ~FrameSeeker();

    /// The frame that shows at this time. It stays valid for as long as it is kept.
    PlanarFrame planesAt(double seconds);
    /// The time of the latest damage that decoding has passed over, if any.
    std::optional<double> damagedAt() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace periphon
