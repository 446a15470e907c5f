// Whole spheres to film in tests: real panoramas, and drawn rooms and landscapes.
#pragma once

#include "engine/sphere/direction.h"

#include <algorithm>
#include <array>
#include <random>
#include <vector>

namespace periphon::test {

/// Red, green and blue, from 0 to 255.
using Rgb = Vector3;

struct RgbImage {
    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> bytes; ///< three for each pixel, row after row

    /// `colourAt` is given the middle of each pixel, in shares from the top left.
    static RgbImage drawn(int width, int height, const auto& colourAt) {
        RgbImage image{width, height};
        image.bytes.reserve(std::size_t{3} * width * height);
        for (int y = 0; y < height; ++y) {
            for (int x = 0; x < width; ++x) {
                const Rgb colour = colourAt((x + 0.5) / width, (y + 0.5) / height);
                for (const double level : {colour.x, colour.y, colour.z}) {
                    image.bytes.push_back(static_cast<std::uint8_t>(std::clamp(level + 0.5, 0.0, 255.0)));
                }
            }
        }
        return image;
    }
    /// Of an equirectangular image, interpolated.
    Rgb towards(const Vector3& ray) const;
};

/// The same numbers with every standard library.
class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}

    double between(double low, double high) {
        return low + (high - low) * 0x1p-32 * static_cast<double>(engine_());
    }
    bool chance(double share) { return between(0, 1) < share; }
    template <typename Value>
    Value oneOf(std::initializer_list<Value> values) {
        return *(values.begin() + engine_() % values.size());
    }
    Rgb colour(double low, double high) {
        return {between(low, high), between(low, high), between(low, high)};
    }

private:
    std::mt19937 engine_;
};

/// The direction at shares of an equirectangular picture.
Vector3 rayOfEquirectangular(double across, double down);

/// Plain walls with pictures, doors and windows, over a patterned floor.
RgbImage drawnRoom(unsigned seed);
/// Hills and a few buildings, under clouds or a clear sky.
RgbImage drawnLandscape(unsigned seed);

} // namespace periphon::test
