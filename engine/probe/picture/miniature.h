#pragma once

#include "engine/formats/picture_layout.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace periphon {

/// What one test of a frame finds.
enum class Sign { No, Unknown, Maybe, Yes };

/// A frame at a small size, whatever its shape. Levels are out of 255, and a dark frame is brightened.
/// Places are in pixels, from the top left corner of the first.
class Miniature {
public:
    static constexpr int kWidth = 512;
    static constexpr int kHeight = 256;

    /// Luma, and two colour differences. Codecs keep colour coarsely, so those are scaled by `kChromaWeight`.
    using Colour = std::array<float, 3>;
    static constexpr float kChromaWeight = 0.25F;

    struct Area {
        int left = 0;
        int top = 0;
        int width = kWidth;
        int height = kHeight;

        bool operator==(const Area&) const = default;
    };

    /// From rows of RGB. `turn` may mirror them, but not transpose them.
    Miniature(const std::uint8_t* rgb, std::ptrdiff_t bytesPerRow, const FrameTurn& turn);

    const Colour& pixel(int x, int y) const {
        return pixels_[std::clamp(y, 0, kHeight - 1) * kWidth + std::clamp(x, 0, kWidth - 1)];
    }
    /// How much the frame was brightened, and its coding noise with it.
    float gain() const { return gain_; }
    /// Interpolated.
    Colour at(double x, double y) const;
    /// The frame without a pair of plain bars whose inner edges are straight.
    Area withoutBars() const;
    /// Whether it looks drawn, as a title card or a test pattern does, and not photographed.
    bool isGraphic(const Area& area) const;
    /// As a title on a coloured ground is. Black does not count, since a night is mostly black too.
    bool isMostlyOneColour() const;
    /// As the first frame of a fade is.
    bool isBlack() const;

private:
    std::vector<Colour> pixels_;
    float gain_ = 1;
};

inline float brightnessOf(const Miniature::Colour& colour) {
    return colour[0];
}

inline float differenceOf(const Miniature::Colour& a, const Miniature::Colour& b) {
    return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
}

/// Of the colours alone, at their full weight.
inline float tintBetween(const Miniature::Colour& a, const Miniature::Colour& b) {
    return std::max(std::abs(a[1] - b[1]), std::abs(a[2] - b[2])) / Miniature::kChromaWeight;
}

/// 0 of no values.
double medianOf(std::vector<double> values);

} // namespace periphon
