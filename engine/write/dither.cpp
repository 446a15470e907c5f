#include "engine/write/dither.h"

#include <cmath>
#include <cstring>

namespace periphon {
namespace {

constexpr float kSteps24 = 1 << 23;

/// The difference of two even random numbers, from -1 to 1. A hash of a count needs no state, so the loop
/// that calls it is vectorised.
float triangularNoise(std::uint32_t count) {
    count = (count ^ (count >> 16)) * 0x7FEB352D;
    count = (count ^ (count >> 15)) * 0x846CA68B;
    count ^= count >> 16;
    return static_cast<float>(static_cast<int>(count & 0xFFFF) - static_cast<int>(count >> 16)) / 0x10000;
}

bool fits24Bits(float sample) {
    return static_cast<float>(static_cast<std::int32_t>(sample * kSteps24)) == sample * kSteps24;
}

} // namespace

void Dither::pack(ConstAudioView sound, std::span<char> bytes) {
    constexpr std::int32_t kHighest = (1 << 23) - 1;
    steps_.resize(sound.frames());
    for (int channel = 0; channel < sound.channels(); ++channel) {
        const std::span<const float> samples = sound.channel(channel);
        const float amount = std::ranges::all_of(samples, fits24Bits) ? 0 : 1;
        const std::uint32_t first = count_;
        for (std::uint32_t frame = 0; frame < samples.size(); ++frame) {
            // The whole steps are set aside first, because a loud float has no room for the noise.
            const float scaled = samples[frame] * kSteps24;
            const auto whole = static_cast<std::int32_t>(scaled);
            const float rest = scaled - static_cast<float>(whole) + amount * triangularNoise(first + frame);
            steps_[frame] =
                std::clamp(whole + static_cast<std::int32_t>(rest + 4.5F) - 4, -kHighest - 1, kHighest);
        }
        count_ += sound.frames();
        for (std::size_t frame = 0; frame < samples.size(); ++frame) {
            std::memcpy(&bytes[3 * (frame * sound.channels() + channel)], &steps_[frame], 3);
        }
    }
}

} // namespace periphon
