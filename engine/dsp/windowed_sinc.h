#pragma once

#include <cmath>
#include <numbers>
#include <span>

namespace periphon {

/// Fills `taps` so that they read a signal `fraction` of a frame after the last tap of their first half.
/// `cutoff` is a share of the whole band; a larger `beta` trades a wider edge for less ripple (Kaiser).
inline void fillWindowedSinc(std::span<float> taps, double fraction, double cutoff, double beta) {
    const double half = static_cast<double>(taps.size()) / 2;
    double sum = 0;
    for (std::size_t tap = 0; tap < taps.size(); ++tap) {
        const double away = static_cast<double>(tap) - (half - 1) - fraction;
        const double angle = std::numbers::pi * cutoff * away;
        const double window =
            std::cyl_bessel_i(0.0, beta * std::sqrt(std::fmax(0, 1 - away * away / (half * half))));
        taps[tap] = static_cast<float>(window * (angle == 0 ? 1 : std::sin(angle) / angle));
        sum += taps[tap];
    }
    for (float& tap : taps) {
        tap = static_cast<float>(tap / sum);
    }
}

} // namespace periphon
