#pragma once

#include "video/picture/planar_frame.h"

#include <vector>

namespace periphon {

/// From a frame's samples to the colours of an ordinary screen: BT.709, with a gamma of 2.4.
///
/// HDR is tone-mapped by the curve of ITU-R BT.2390, from a peak of 1000 nits to a white of 203. The curve
/// acts on the largest of red, green and blue, so that hues stay. video/shaders/tone.glsl is the twin of
/// this.
struct ColourTables {
    /// Each table covers the numbers from 0 to 1.
    static constexpr int kSteps = 4096;
    static constexpr std::array kWideLuminance{0.2627F, 0.6780F, 0.0593F};

    ColourTables(const ColourCoding& colour, int sampleBits);

    ColourCoding coding;
    int bits;
    /// Rows for R', G' and B' from 0 to 1: a gain for each plane, then an offset.
    std::array<std::array<float, 4>, 3> toRgb{};

    // These are empty unless the coding needs tone mapping. Light is 1 at the transfer's own maximum.
    std::vector<float> light;    ///< by the coded value
    std::vector<float> hlgGain;  ///< by the root of the luminance; only for HLG
    std::vector<float> toneGain; ///< by the root of the largest light; it brings the screen's white to 1
    std::array<std::array<float, 3>, 3> toScreenPrimaries{};
    std::vector<float> screenCode; ///< by the root of the light
};

} // namespace periphon
