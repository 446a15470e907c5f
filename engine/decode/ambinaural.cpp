#include "engine/decode/ambinaural.h"

namespace periphon {

int Ambinaural::delayFrames() const {
    const std::span<const float> leftW = left.channel(0);
    const std::span<const float> rightW = isSymmetric() ? leftW : right.channel(0);
    int peak = 0;
    const auto energy = [&](int tap) { return leftW[tap] * leftW[tap] + rightW[tap] * rightW[tap]; };
    for (int tap = 1; tap < taps(); ++tap) {
        peak = energy(tap) > energy(peak) ? tap : peak;
    }
    return peak;
}

} // namespace periphon
