#pragma once

#include "engine/decode/ambinaural.h"
#include "engine/dsp/convolver.h"
#include "engine/dsp/delay_line.h"

namespace periphon {

/// An ambiX field, and any head-locked stereo, to two ears. Build it off the audio thread.
class BinauralDecoder {
public:
    /// `usualBlockFrames` affects only the cost.
    BinauralDecoder(const Ambinaural& filters, int usualBlockFrames);

    int delayFrames() const { return delayFrames_; }
    /// How long it must run before its output is whole.
    int memoryFrames() const { return taps_; }

    /// Audio thread. Channels of `field` above the filters' order are left out. `headLocked` has two
    /// channels or none, and is delayed so that it arrives together with the field.
    void process(ConstAudioView field, ConstAudioView headLocked, AudioView ears);

private:
    bool symmetric_;
    int taps_;
    int delayFrames_;
    Convolver convolver_;
    std::array<DelayLine, 2> headLockedDelay_;
};

} // namespace periphon
