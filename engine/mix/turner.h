#pragma once

#include "engine/dsp/smooth_gain.h"
#include "engine/mix/mix_settings.h"
#include "engine/sphere/rotator.h"

namespace periphon {

/// Mirrors and turns a field. A change glides.
class Turner {
public:
    Turner(int order, int sampleRate, const Turn& turn);

    /// Audio thread, like `process`.
    void set(const Turn& turn);
    /// `field` is overwritten, and does not overlap `out`.
    void process(AudioView field, AudioView out);

private:
    std::array<bool, 3> mirrored_;
    std::vector<SmoothGain> signs_;
    Rotator rotator_;
};

} // namespace periphon
