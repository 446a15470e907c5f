#include "engine/room/reverb.h"

#include "engine/dsp/kernels.h"

namespace periphon {

Reverb::Reverb(const Room& room, int order, int maxBlockFrames, LongConvolver::Pace pace)
    : convolver_(room.beams().view(), pace), encoder_(channelsOfOrder(order), kBeams),
      wet_(encoder_.channels(), maxBlockFrames) {
    for (int beam = 0; beam < kBeams; ++beam) {
        const auto gains = harmonics(order, beamDirections().at(beam));
        for (int acn = 0; acn < encoder_.channels(); ++acn) {
            encoder_.channel(acn)[beam] = static_cast<float>(gains.at(acn));
        }
    }
}

void Reverb::process(AudioView sends, AudioView field) {
    const AudioView wet = wet_.view().first(sends.frames());
    convolver_.process(sends, sends);
    kernels::mix(encoder_.view(), sends, wet);
    for (int acn = 0; acn < wet.channels(); ++acn) {
        addScaled(wet.channel(acn), 1, field.channel(acn));
    }
}

} // namespace periphon
