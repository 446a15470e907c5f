#include "engine/measure/heat_map.h"

#include "engine/dsp/levels.h"

namespace periphon {
namespace {

constexpr int kWidth = RadarPicture::kWidth;
constexpr int kHeight = RadarPicture::kHeight;
constexpr Degrees kSpread = 2.6_deg;
constexpr Degrees kReach = 14_deg; // where a spot has fallen by 60 dB
constexpr double kFadeDecibelsASecond = 55;
constexpr double kScaleFallDecibelsASecond = 3;
constexpr double kQuietestScale = 1e-6; // so that hiss does not light up a pause
constexpr std::size_t kMostSpots = 4;

} // namespace

HeatMap::HeatMap() : power_(kWidth * kHeight) {
    for (int row = 0; row < kHeight; ++row) {
        for (int column = 0; column < kWidth; ++column) {
            directions_.push_back(Direction{Degrees(180 - 360 * (column + 0.5) / kWidth),
                                            Degrees(90 - 180 * (row + 0.5) / kHeight)}
                                      .unitVector());
        }
    }
}

void HeatMap::clear() {
    std::ranges::fill(power_, 0.0F);
    loudest_ = 0;
}

void HeatMap::addSpot(const Arrival& arrival) {
    const double sharpness = 1 / std::pow(kSpread.radians(), 2);
    const double edge = std::cos(kReach.radians());
    const Direction from = Direction::of(arrival.direction);
    const auto rowOf = [](Degrees elevation) {
        return std::clamp(static_cast<int>((90 - elevation.value()) * kHeight / 180), 0, kHeight - 1);
    };
    for (int cell = rowOf(from.elevation + kReach) * kWidth;
         cell < (rowOf(from.elevation - kReach) + 1) * kWidth; ++cell) {
        if (const double cosine = directions_[cell].dot(arrival.direction); cosine > edge) {
            power_[cell] +=
                static_cast<float>(arrival.power) * std::exp(static_cast<float>(sharpness * (cosine - 1)));
        }
    }
}

void HeatMap::add(const DirectionEstimate& estimate) {
    const auto kept = static_cast<float>(gainOf(-2 * kFadeDecibelsASecond * estimate.seconds));
    for (float& power : power_) {
        power *= kept;
    }
    for (const Arrival& arrival : estimate.arrivals) {
        addSpot({arrival.direction, arrival.power * (1 - kept)});
    }
    loudest_ = std::max<double>(peakOf(power_),
                                loudest_ * gainOf(-2 * kScaleFallDecibelsASecond * estimate.seconds));
}

RadarPicture HeatMap::picture(double rangeDecibels) const {
    const auto foot = static_cast<float>(std::max(loudest_, kQuietestScale) * gainOf(-2 * rangeDecibels));
    if (peakOf(power_) <= foot) {
        return {};
    }
    std::vector<std::uint8_t> heat(power_.size());
    std::ranges::transform(power_, heat.begin(), [&](float power) {
        return power <= foot ? 0 : std::min(255.0, 2550 * std::log10(power / foot) / rangeDecibels);
    });
    return {heat, hottest(heat)};
}

std::vector<RadarPicture::Spot> HeatMap::hottest(const std::vector<std::uint8_t>& heat) const {
    constexpr int kWarm = 100;
    const double apart = std::cos((kReach * 1.5).radians());
    std::vector<int> cells;
    for (int cell = 0; cell < std::ssize(heat); ++cell) {
        if (heat[cell] > kWarm) {
            cells.push_back(cell);
        }
    }
    std::vector<RadarPicture::Spot> spots;
    while (!cells.empty() && spots.size() < kMostSpots) {
        const int top = std::ranges::max(cells, {}, [this](int cell) { return power_[cell]; });
        Vector3 centre;
        std::erase_if(cells, [&](int cell) {
            const double cosine = directions_[cell].dot(directions_[top]);
            // A cell's area shrinks towards the poles.
            const double area = std::hypot(directions_[cell].x, directions_[cell].y);
            centre = centre + directions_[cell] * (cosine > 0.99 ? area * power_[cell] / power_[top] : 0);
            return cosine > apart;
        });
        spots.push_back({Direction::of(centre), heat[top] / 255.0});
    }
    return spots;
}

} // namespace periphon
