#include "tests/support/made_spheres.h"

namespace periphon::test {
namespace {

constexpr int kDrawnSphereWidth = 1536;

/// Smooth noise from -1 to 1, with detail of several sizes.
double mottle(double x, double y, int octaves) {
    const auto lattice = [](double column, double row) {
        auto bits = static_cast<std::uint32_t>(static_cast<std::int64_t>(column) * 374761393 +
                                               static_cast<std::int64_t>(row) * 668265263);
        bits = (bits ^ bits >> 13) * 1274126177U;
        return (bits ^ bits >> 16) * 0x1p-31 - 1;
    };
    double sum = 0;
    double weight = 0.55;
    for (int octave = 0; octave < octaves; ++octave, x *= 2.1, y *= 2.1, weight *= 0.6) {
        const double left = std::floor(x);
        const double top = std::floor(y);
        const auto row = [&](double place) {
            return std::lerp(lattice(left, place), lattice(left + 1, place), x - left);
        };
        sum += weight * std::lerp(row(top), row(top + 1), y - top);
    }
    return sum;
}

Rgb mutedColour(Dice& dice, double low, double high) {
    const double grey = dice.between(low, high);
    return Rgb{grey, grey, grey} + dice.colour(-0.18, 0.18) * grey;
}

} // namespace

Rgb RgbImage::towards(const Vector3& ray) const {
    using std::numbers::pi;
    const auto aside = static_cast<float>(std::sqrt(ray.x * ray.x + ray.y * ray.y));
    const double x =
        (1.5 - std::atan2(static_cast<float>(ray.y), static_cast<float>(ray.x)) / (2 * pi)) * width - 0.5;
    const double y = std::clamp((0.5 - std::atan2(static_cast<float>(ray.z), aside) / pi) * height - 0.5, 0.0,
                                height - 1.001);
    const auto left = static_cast<int>(x);
    const auto top = static_cast<int>(y);
    const auto row = [&](int index) {
        const auto pixel = [&](int column) {
            const std::uint8_t* rgb = &bytes[std::size_t{3} * (index * width + column % width)];
            return Rgb{1.0 * rgb[0], 1.0 * rgb[1], 1.0 * rgb[2]};
        };
        return pixel(left) * (1 - (x - left)) + pixel(left + 1) * (x - left);
    };
    return row(top) * (1 - (y - top)) + row(top + 1) * (y - top);
}

Vector3 rayOfEquirectangular(double across, double down) {
    const auto azimuth = static_cast<float>(std::numbers::pi * (1 - 2 * across));
    const auto fromZenith = static_cast<float>(std::numbers::pi * down);
    return {std::sin(fromZenith) * std::cos(azimuth), std::sin(fromZenith) * std::sin(azimuth),
            std::cos(fromZenith)};
}

RgbImage drawnRoom(unsigned seed) {
    struct Panel {
        double across, up, halfWidth, halfHeight;
        Rgb colour;
        double pattern;
    };
    struct Surface {
        double distance;
        Rgb colour;
        double grain;
        std::vector<Panel> panels;
    };
    Dice dice(seed);
    const Rgb paint = mutedColour(dice, 110, 210);
    std::vector<Surface> surfaces; // ahead, behind, left, right, ceiling, floor
    for (int side = 0; side < 6; ++side) {
        Surface surface{side < 4 ? dice.between(1.2, 5) : dice.between(1.1, 1.7),
                        side < 4 ? paint * dice.between(0.8, 1.1) : mutedColour(dice, 40, 200),
                        side == 5 ? dice.between(0.1, 0.5) : dice.between(0.01, 0.1)};
        for (int count = side < 4 ? 14 : 6; count > 0; --count) {
            surface.panels.push_back({dice.between(-5, 5),
                                      side < 4 ? dice.between(-1.5, 0.8) : dice.between(-4, 4),
                                      dice.between(0.1, 0.7), dice.between(0.1, 0.8),
                                      mutedColour(dice, 15, 250), dice.between(0, 0.7)});
        }
        surfaces.push_back(surface);
    }
    const Vector3 lamp = dice.colour(-1, 1);
    return RgbImage::drawn(kDrawnSphereWidth, kDrawnSphereWidth / 2, [&](double across, double down) {
        const Vector3 ray = rayOfEquirectangular(across, down);
        const std::array towards{ray.x, -ray.x, ray.y, -ray.y, ray.z, -ray.z};
        int side = 0;
        for (int each = 1; each < 6; ++each) {
            side = towards[each] / surfaces[each].distance > towards[side] / surfaces[side].distance ? each
                                                                                                     : side;
        }
        const Surface& surface = surfaces[side];
        const Vector3 hit = ray * (surface.distance / towards[side]);
        const double u = side < 2 ? hit.y : hit.x;
        const double v = side < 4 ? hit.z : hit.y;
        Rgb colour = surface.colour;
        double pattern = surface.grain;
        for (const Panel& panel : surface.panels) {
            if (std::abs(u - panel.across) < panel.halfWidth && std::abs(v - panel.up) < panel.halfHeight) {
                colour = panel.colour;
                pattern = panel.pattern;
            }
        }
        return colour * ((1 + pattern * mottle(3 * u + 40 * side, 3 * v, 3)) *
                         (0.5 + 1 / (1 + (hit - lamp).length())));
    });
}

RgbImage drawnLandscape(unsigned seed) {
    Dice dice(seed);
    const double place = dice.between(0, 1000);
    const Rgb zenith = Rgb{70, 120, 200} + dice.colour(-30, 30);
    const Rgb haze = mutedColour(dice, 170, 230);
    const Rgb ground = mutedColour(dice, 60, 150);
    const double clouds = dice.oneOf({0.0, 1.0, 2.0});
    const double hills = dice.between(0.03, 0.4);
    const double roughness = dice.between(0.15, 0.7);
    const Vector3 sun = Vector3{dice.between(-1, 1), dice.between(-1, 1), dice.between(0.1, 1)}.normalised();
    return RgbImage::drawn(kDrawnSphereWidth, kDrawnSphereWidth / 2, [&](double across, double down) {
        const Vector3 ray = rayOfEquirectangular(across, down);
        const double block = mottle(place + 7 * std::floor(std::fmod(across * 23 + 0.4, 23)), 0, 1);
        if (ray.z > -0.05 && ray.z < block - 0.3) {
            return haze * (block + 0.3 * mottle(across * 300, down * 150, 1));
        }
        if (ray.z < 0) {
            const double reach = 2 / (0.15 - ray.z);
            return ground * (1 + roughness * mottle(place + ray.x * reach, ray.y * reach, 5));
        }
        if (ray.z < hills * (0.5 + mottle(place + 2 * ray.x, 2 * ray.y, 4))) {
            return Rgb{50, 75, 50} * (1 + mottle(25 * ray.x + 20 * ray.z, 25 * ray.y - 20 * ray.z, 2));
        }
        const double reach = 1.5 / (0.2 + ray.z);
        const double cover = std::clamp(clouds * mottle(place + ray.x * reach, ray.y * reach, 4), 0.0, 1.0);
        const Rgb sky = zenith + (haze - zenith) * std::pow(1 - ray.z, 3);
        return sky + (Rgb{245, 245, 245} - sky) * std::max(cover, std::pow(std::max(0.0, ray.dot(sun)), 12));
    });
}

} // namespace periphon::test
