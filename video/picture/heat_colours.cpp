#include "video/picture/heat_colours.h"

#include "engine/dsp/fade.h"

namespace periphon {

// The matrices are those that Bjoern Ottosson gives for Oklab.
QColor heatColour(double heat) {
    const double lightness = std::lerp(0.42, 0.95, heat);
    const double chroma = std::lerp(0.17, 0.12, heat * heat);
    const double hue = Degrees(std::lerp(-60.0, 102.0, heat)).radians();
    const double a = chroma * std::cos(hue);
    const double b = chroma * std::sin(hue);
    const double l = std::pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    const double m = std::pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    const double s = std::pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    const auto encoded = [](double linear) {
        return static_cast<float>(std::min(1.0, linear < 0.0031308
                                                    ? 12.92 * std::max(0.0, linear)
                                                    : 1.055 * std::pow(linear, 1 / 2.4) - 0.055));
    };
    return QColor::fromRgbF(encoded(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
                            encoded(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
                            encoded(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s));
}

QImage heatImage(const RadarPicture& radar, double opacity) {
    if (radar.heat.empty()) {
        return {};
    }
    std::array<QRgb, 256> colours{};
    for (std::size_t step = 0; step < colours.size(); ++step) {
        const float heat = static_cast<float>(step) / 255;
        QColor colour = heatColour(heat);
        colour.setAlphaF(static_cast<float>(opacity) * smoothStep(std::min(1.0F, heat / 0.55F)));
        colours.at(step) = qPremultiply(colour.rgba());
    }
    QImage image(RadarPicture::kWidth, RadarPicture::kHeight, QImage::Format_ARGB32_Premultiplied);
    std::ranges::transform(radar.heat, reinterpret_cast<QRgb*>(image.bits()),
                           [&](std::uint8_t step) { return colours[step]; });
    return image;
}

} // namespace periphon
