#pragma once

#include "engine/dsp/audio_buffer.h"

#include <bit>

namespace periphon {

/// An ambiX field, and any head-locked stereo, to ears or speakers. Build it off the audio thread.
class Decoder {
public:
    static constexpr int kMaxOutputs = 64;

    virtual ~Decoder() = default;

    virtual int outputs() const = 0;
    virtual int delayFrames() const = 0;
    /// The frames of input that it needs before its output has settled.
    virtual int memoryFrames() const = 0;

    /// Audio thread; up to `kMaxBlockFrames`. Channels of `field` above its own order are left out.
    /// `headLocked` has two channels or none, and is delayed so that it arrives together with the field.
    virtual void process(ConstAudioView field, ConstAudioView headLocked, AudioView out) = 0;

protected:
    static int partitionFor(int usualBlockFrames) {
        return static_cast<int>(
            std::bit_floor(static_cast<unsigned>(std::clamp(usualBlockFrames, 32, kMaxBlockFrames))));
    }
};

/// The tap at which the filters' summed energy is greatest.
inline int peakTapOf(std::initializer_list<ConstAudioView> filters) {
    std::vector<double> energy(filters.begin()->frames());
    for (const ConstAudioView& some : filters) {
        for (int channel = 0; channel < some.channels(); ++channel) {
            for (int tap = 0; tap < some.frames(); ++tap) {
                energy[tap] += some.channel(channel)[tap] * some.channel(channel)[tap];
            }
        }
    }
    return static_cast<int>(std::ranges::max_element(energy) - energy.begin());
}

} // namespace periphon
