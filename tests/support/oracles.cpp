#include "tests/support/oracles.h"

#include <numbers>
#include <tuple>

namespace periphon::test {
namespace {

std::pair<int, int> degreeAndIndex(int acn) {
    const int n = static_cast<int>(std::sqrt(acn));
    return {n, acn - n * n - n};
}

void turnInPlane(double& a, double& b, double degrees) {
    const double angle = degrees * std::numbers::pi / 180;
    std::tie(a, b) =
        std::pair(a * std::cos(angle) + b * std::sin(angle), b * std::cos(angle) - a * std::sin(angle));
}

} // namespace

double textbookHarmonic(int acn, const Direction& direction) {
    const auto [n, m] = degreeAndIndex(acn);
    const int k = std::abs(m);
    const double norm = std::sqrt((k == 0 ? 1 : 2) * std::tgamma(n - k + 1) / std::tgamma(n + k + 1));
    const double turn = k * direction.azimuth.radians();
    return norm * std::assoc_legendre(n, k, std::sin(direction.elevation.radians())) *
           (m < 0 ? std::sin(turn) : std::cos(turn));
}

AudioBuffer encode(std::span<const float> mono, const Direction& direction, int order) {
    AudioBuffer field((order + 1) * (order + 1), static_cast<int>(mono.size()));
    for (int acn = 0; acn < field.channels(); ++acn) {
        addScaled(mono, static_cast<float>(textbookHarmonic(acn, direction)), field.channel(acn));
    }
    return field;
}

Direction asHeard(const Direction& source, double yaw, double pitch, double roll) {
    Vector3 v = source.unitVector();
    turnInPlane(v.x, v.y, yaw);   // the nose swings towards the left
    turnInPlane(v.x, v.z, pitch); // then up
    turnInPlane(v.y, v.z, roll);  // then the left ear rises
    return Direction::of(v);
}

double degreesApart(const Direction& a, const Direction& b) {
    double cosine = 0;
    for (int acn = 1; acn < 4; ++acn) {
        cosine += textbookHarmonic(acn, a) * textbookHarmonic(acn, b);
    }
    return std::acos(std::clamp(cosine, -1.0, 1.0)) * 180 / std::numbers::pi;
}

Samples convolveAndSum(ConstAudioView in, ConstAudioView filters) {
    Samples out(in.frames());
    for (int frame = 0; frame < in.frames(); ++frame) {
        double sum = 0;
        for (int channel = 0; channel < filters.channels(); ++channel) {
            for (int tap = 0; tap < std::min(filters.frames(), frame + 1); ++tap) {
                sum += static_cast<double>(filters.channel(channel)[tap]) * in.channel(channel)[frame - tap];
            }
        }
        out[frame] = static_cast<float>(sum);
    }
    return out;
}

AudioBuffer throughSymmetricHead(ConstAudioView field, ConstAudioView leftFilters) {
    AudioBuffer rightFilters(leftFilters.channels(), leftFilters.frames());
    for (int acn = 0; acn < leftFilters.channels(); ++acn) {
        addScaled(leftFilters.channel(acn), degreeAndIndex(acn).second < 0 ? -1 : 1,
                  rightFilters.channel(acn));
    }
    AudioBuffer ears(2, field.frames());
    std::ranges::copy(convolveAndSum(field, leftFilters), ears.channel(0).begin());
    std::ranges::copy(convolveAndSum(field, rightFilters.view()), ears.channel(1).begin());
    return ears;
}

} // namespace periphon::test
