#pragma once

#include "engine/dsp/audio_buffer.h"

#include <cstdint>

namespace periphon {

/// Rounds to 24 bits with triangular dither, which turns the rounding error into steady noise at -144 dB.
class Dither {
public:
    /// Files that will be added together need different seeds. One seed always gives the same samples.
    explicit Dither(std::uint32_t seed) : count_(seed * 0x9E3779B9) {}

    /// Writes three bytes a sample, interleaved and lowest first. A channel whose samples all fit 24 bits
    /// already is left exact, so that silence stays silent and a 24-bit recording is copied with no loss.
    void pack(ConstAudioView sound, std::span<char> bytes);

private:
    std::uint32_t count_;
    std::vector<std::int32_t> steps_;
};

} // namespace periphon
