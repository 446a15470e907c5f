#pragma once

#include "engine/dsp/audio_buffer.h"

#include <bit>
#include <cmath>
#include <cstdint>

namespace periphon {

inline double gainOf(double decibels) {
    return std::pow(10, decibels / 20);
}

/// Minus infinity for silence.
inline double decibelsOf(double gain) {
    return 20 * std::log10(gain);
}

/// Finite magnitudes are ordered as their bits are, and a loop over integers can be vectorised.
inline float peakOf(std::span<const float> sound) {
    std::int32_t highest = 0;
    for (const float sample : sound) {
        highest = std::max(highest, std::bit_cast<std::int32_t>(sample) & INT32_MAX);
    }
    return std::bit_cast<float>(highest);
}

inline float peakOf(ConstAudioView sound) {
    float highest = 0;
    for (int channel = 0; channel < sound.channels(); ++channel) {
        highest = std::max(highest, peakOf(sound.channel(channel)));
    }
    return highest;
}

inline double energyOf(std::span<const float> sound) {
    double sum = 0;
    for (const float sample : sound) {
        sum += static_cast<double>(sample) * sample;
    }
    return sum;
}

} // namespace periphon
