#pragma once

#include "engine/dsp/audio_buffer.h"
#include "engine/dsp/delay_line.h"

namespace periphon {

/// Keeps every sample within full scale. It looks a millisecond ahead and lowers all channels alike,
/// which neither crackles as clipping does nor moves the image. Quieter sound passes bit for bit.
class SafetyLimiter {
public:
    SafetyLimiter(int channels, int sampleRate);

    int delayFrames() const { return lookAhead_; }
    /// Audio thread. Returns whether anything in `sound` was beyond full scale.
    bool process(AudioView sound);

private:
    float nextGain(float peak);

    int lookAhead_;
    int holdFrames_;
    double releaseRate_;
    std::vector<DelayLine> sound_;
    DelayLine reductions_;
    double reductionSum_ = 0; // over `reductions_`
    double reduction_ = 0;    // 1 minus the gain
    int holdLeft_ = 0;
};

} // namespace periphon
