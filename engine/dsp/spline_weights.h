#pragma once

#include "engine/dsp/audio_buffer.h"

namespace periphon {

/// A quadratic B-spline over one hop of about 2.7 ms, as `kernels::mixBlended` takes it: a row for each of
/// three knots, from the oldest to the newest.
inline AudioBuffer splineWeights(int sampleRate) {
    AudioBuffer weights(3, 128 * std::max(1, (sampleRate + 24000) / 48000));
    for (int frame = 0; frame < weights.frames(); ++frame) {
        const double t = (frame + 1.0) / weights.frames();
        weights.channel(0)[frame] = static_cast<float>((1 - t) * (1 - t) / 2);
        weights.channel(1)[frame] = static_cast<float>(0.5 + t - t * t);
        weights.channel(2)[frame] = static_cast<float>(t * t / 2);
    }
    return weights;
}

} // namespace periphon
