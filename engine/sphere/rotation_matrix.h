#pragma once

#include "engine/dsp/audio_buffer.h"
#include "engine/sphere/orientation.h"

namespace periphon {

/// The matrix that turns an ambiX field. A rotation never mixes orders, so only the square block of
/// each order is kept: row `acn` holds the gains from the 2n + 1 channels of its own order n.
class RotationMatrix {
public:
    static constexpr int kRowLength = 16;

    explicit RotationMatrix(int order);

    /// Makes this carry a source at v to `turn.apply(v)`. Safe on the audio thread.
    void set(const Orientation& turn);
    ConstAudioView block(int order) const { return rows_.view().channelRange(order * order, 2 * order + 1); }

private:
    struct Probes;
    static const Probes& sharedProbes();

    int order_;
    const Probes* probes_;
    AudioBuffer turnedProbes_;
    AudioBuffer rows_;
};

} // namespace periphon
