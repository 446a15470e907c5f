#include "engine/decode/binaural_decoder.h"

#include "engine/sphere/harmonics.h"

#include <bit>

namespace periphon {
namespace {

/// A symmetric head needs half the products: its outputs are what the ears share, and what they oppose.
std::vector<Convolver::Route> routesFor(const Ambinaural& filters) {
    std::vector<int> shared;
    std::vector<int> opposed;
    for (int acn = 0; acn < channelsOfOrder(filters.order); ++acn) {
        (filters.isSymmetric() && indexOfChannel(acn) < 0 ? opposed : shared).push_back(acn);
    }
    if (filters.isSymmetric()) {
        return {{shared, {0}, {filters.left.view()}}, {opposed, {1}, {filters.left.view()}}};
    }
    return {{shared, {0, 1}, {filters.left.view(), filters.right.view()}}};
}

int partitionFor(int blockFrames) {
    return static_cast<int>(std::bit_floor(static_cast<unsigned>(std::clamp(blockFrames, 32, 256))));
}

} // namespace

BinauralDecoder::BinauralDecoder(const Ambinaural& filters, int usualBlockFrames)
    : symmetric_(filters.isSymmetric()), taps_(filters.taps()), delayFrames_(filters.delayFrames()),
      convolver_(routesFor(filters), partitionFor(usualBlockFrames)), headLockedDelay_{
                                                                          DelayLine(delayFrames_),
                                                                          DelayLine(delayFrames_)} {}

void BinauralDecoder::process(ConstAudioView field, ConstAudioView headLocked, AudioView ears) {
    convolver_.process(field, ears);
    if (symmetric_) {
        const std::span<float> left = ears.channel(0);
        const std::span<float> right = ears.channel(1);
        for (int frame = 0; frame < ears.frames(); ++frame) {
            const float shared = left[frame];
            left[frame] = shared + right[frame];
            right[frame] = shared - right[frame];
        }
    }
    for (int ear = 0; ear < headLocked.channels(); ++ear) {
        for (int frame = 0; frame < ears.frames(); ++frame) {
            ears.channel(ear)[frame] += headLockedDelay_[ear].exchange(headLocked.channel(ear)[frame]);
        }
    }
}

} // namespace periphon
