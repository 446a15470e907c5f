#pragma once

#include "engine/dsp/history.h"

namespace periphon {

/// Finds the peaks between samples, by oversampling eight times. libebur128 cannot serve: it tells only the
/// highest peak of a block, and not where it lies, which a limiter must know.
class TruePeak {
public:
    static constexpr int kDelayFrames = 69;

    explicit TruePeak(int channels);

    /// Audio thread. For each frame of `in`, the largest magnitude in any channel from `kDelayFrames` before
    /// it until the frame after that. Peaks that cannot exceed `floor` may be reported too low, which saves
    /// most work.
    std::span<const float> process(ConstAudioView in, float floor);

private:
    History history_;
    AudioBuffer long_;
    AudioBuffer short_;
    float longGain_ = 1;
    float shortGain_ = 1;
    AudioBuffer doubled_;
    AudioBuffer between_;
    std::vector<float> peaks_;
};

} // namespace periphon
