#pragma once

#include "engine/dsp/long_convolver.h"
#include "engine/room/room.h"

namespace periphon {

/// Turns the summed sends into reverb in the field. Its cost does not depend on the number of sources.
class Reverb {
public:
    Reverb(const Room& room, int order, int maxBlockFrames, LongConvolver::Pace pace);

    /// Audio thread. Adds to `field`, and overwrites `sends`.
    void process(AudioView sends, AudioView field);

    void clear() { convolver_.clear(); }
    int lateCount() const { return convolver_.lateCount(); }

private:
    LongConvolver convolver_;
    AudioBuffer encoder_;
    AudioBuffer wet_;
};

} // namespace periphon
