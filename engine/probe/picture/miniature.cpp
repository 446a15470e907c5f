#include "engine/probe/picture/miniature.h"

#include <numeric>

namespace periphon {

Miniature::Miniature(const std::uint8_t* rgb, std::ptrdiff_t bytesPerRow, const FrameTurn& turn)
    : pixels_(std::size_t{kWidth} * kHeight) {
    std::array<int, 256> counts{};
    for (int y = 0; y < kHeight; ++y) {
        const std::uint8_t* row = rgb + (turn.mirrorsDown ? kHeight - 1 - y : y) * bytesPerRow;
        for (int x = 0; x < kWidth; ++x) {
            const std::uint8_t* in = row + 3 * (turn.mirrorsAcross ? kWidth - 1 - x : x);
            const int luma = 77 * in[0] + 150 * in[1] + 29 * in[2];
            const float level = static_cast<float>(luma) / 256;
            pixels_[y * kWidth + x] = {level, kChromaWeight * (1.0F * in[0] - level),
                                       kChromaWeight * (1.0F * in[2] - level)};
            ++counts[luma / 256];
        }
    }
    std::partial_sum(counts.begin(), counts.end(), counts.begin());
    const auto bright = std::ranges::lower_bound(counts, kWidth * kHeight * 9 / 10) - counts.begin();
    gain_ = std::clamp(160 / (static_cast<float>(bright) + 1), 1.0F, 4.0F);
    for (Colour& colour : pixels_) {
        colour = {gain_ * colour[0], gain_ * colour[1], gain_ * colour[2]};
    }
}

Miniature::Colour Miniature::at(double x, double y) const {
    const auto left = static_cast<int>(std::floor(x - 0.5));
    const auto top = static_cast<int>(std::floor(y - 0.5));
    const auto across = static_cast<float>(x - 0.5 - left);
    const auto down = static_cast<float>(y - 0.5 - top);
    const auto mix = [](const Colour& a, const Colour& b, float share) {
        return Colour{a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]),
                      a[2] + share * (b[2] - a[2])};
    };
    return mix(mix(pixel(left, top), pixel(left + 1, top), across),
               mix(pixel(left, top + 1), pixel(left + 1, top + 1), across), down);
}

Miniature::Area Miniature::withoutBars() const {
    // Black bars are coded exactly, and a dark picture lies close to them.
    const Colour plain = at(1, 1);
    const float tolerance =
        brightnessOf(plain) < 3 * gain_ ? 3 * gain_ : 6 * gain_ + 0.1F * brightnessOf(plain);
    const auto bars = [&](int lines, int length, auto pixelAt) {
        const auto litIn = [&](int line) {
            int lit = 0;
            for (int along = 0; along < length; ++along) {
                lit += differenceOf(pixelAt(line, along), plain) > tolerance ? 1 : 0;
            }
            return lit;
        };
        for (int line = 0; line < lines * 3 / 8; ++line) {
            if (std::max(litIn(line), litIn(lines - 1 - line)) > length / 16) {
                // The line beside a bar is partly of its colour.
                const bool isStraight = std::max(litIn(line + 1), litIn(lines - 2 - line)) > length * 0.55;
                return line > 0 && isStraight ? line + 1 : 0;
            }
        }
        return 0;
    };
    const int rows = bars(kHeight, kWidth, [&](int y, int x) { return pixel(x, y); });
    const int columns = bars(kWidth, kHeight, [&](int x, int y) { return pixel(x, y); });
    return {columns, rows, kWidth - 2 * columns, kHeight - 2 * rows};
}

bool Miniature::isGraphic(const Area& area) const {
    int samples = 0;
    int plain = 0;
    int vivid = 0;
    int even = 0; // on a straight ramp, with no texture
    for (int y = area.top; y + 6 < area.top + area.height; y += 4) {
        for (int x = area.left; x + 6 < area.left + area.width; x += 4) {
            const Colour& colour = pixel(x, y);
            const float change =
                std::max({differenceOf(colour, pixel(x + 6, y)), differenceOf(colour, pixel(x, y + 6)),
                          differenceOf(colour, pixel(x + 3, y + 3))});
            ++samples;
            plain += change == 0 && brightnessOf(colour) > 24 * gain_ ? 1 : 0; // codecs flatten shadows
            const float bend = std::max(std::abs(brightnessOf(colour) - 2 * brightnessOf(pixel(x + 3, y)) +
                                                 brightnessOf(pixel(x + 6, y))),
                                        std::abs(brightnessOf(colour) - 2 * brightnessOf(pixel(x, y + 3)) +
                                                 brightnessOf(pixel(x, y + 6))));
            even += bend < 6 * gain_ && gain_ < 1.5 ? 1 : 0;
            const float saturation = std::hypot(colour[1], colour[2]) / (kChromaWeight * gain_);
            vivid += saturation > (colour == pixel(x, y + 6) ? 110 : 170) ? 1 : 0;
        }
    }
    return 2 * plain > samples || 4 * vivid > samples || 200 * even > 199 * samples;
}

bool Miniature::isMostlyOneColour() const {
    const Colour ground = at(8, 8);
    const auto isGround = [&](const Colour& colour) { return differenceOf(colour, ground) < 6 * gain_; };
    return brightnessOf(ground) > 24 * gain_ &&
           std::ranges::count_if(pixels_, isGround) > std::ssize(pixels_) * 4 / 5;
}

bool Miniature::isBlack() const {
    const auto isLit = [this](const Colour& colour) { return brightnessOf(colour) > 12 * gain_; };
    return std::ranges::count_if(pixels_, isLit) < std::ssize(pixels_) / 100;
}

double medianOf(std::vector<double> values) {
    if (values.empty()) {
        return 0;
    }
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
}

} // namespace periphon
