#include "engine/decode/ambinaural.h"

#include "engine/decode/decoder.h"
#include "engine/sphere/harmonics.h"

namespace periphon {

int Ambinaural::delayFrames() const {
    return peakTapOf(
        {left.view().channelRange(0, 1), (isSymmetric() ? left : right).view().channelRange(0, 1)});
}

Ambinaural Ambinaural::withBothEars() const {
    Ambinaural both = *this;
    if (isSymmetric()) {
        both.right = AudioBuffer(left.channels(), taps());
        for (int acn = 0; acn < left.channels(); ++acn) {
            addScaled(left.channel(acn), indexOfChannel(acn) < 0 ? -1 : 1, both.right.channel(acn));
        }
    }
    return both;
}

} // namespace periphon
