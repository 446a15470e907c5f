#include "hrir/rings.h"

#include "engine/dsp/fade.h"
#include "engine/sphere/coverage.h"
#include "engine/sphere/harmonics.h"

#include <Eigen/Cholesky>

namespace periphon {
namespace {

// Up to here for each order, a head fits inside the field that the speakers rebuild.
constexpr double kExactUpToHertz = 700;

/// By order: 1 in the exact band, and max-rE weights of the same power above it.
std::array<double, kRingsMaxOrder + 1> weightsAt(double hertz, int order) {
    double power = 0;
    for (int n = 0; n <= order; ++n) {
        power += (2 * n + 1) * std::pow(maxReWeight(n, order), 2) / channelsOfOrder(order);
    }
    const float share =
        smoothStep(static_cast<float>(std::clamp(hertz / (kExactUpToHertz * order) - 0.7, 0.0, 1.0)));
    std::array<double, kRingsMaxOrder + 1> weights{};
    for (int n = 0; n <= order; ++n) {
        weights.at(n) = std::lerp(1.0, maxReWeight(n, order) / std::sqrt(power), share);
    }
    return weights;
}

} // namespace

std::vector<Direction> ringSpeakers(int order) {
    std::vector<Direction> speakers;
    const auto addRing = [&](int count, double firstAzimuth, double elevation) {
        for (int index = 0; index < count; ++index) {
            speakers.push_back({Degrees(firstAzimuth + 360.0 * index / count), Degrees(elevation)});
        }
    };
    for (const double side : {1, -1}) {
        addRing(order == 1 ? 4 : 6, order == 1 ? 45 : 30, side * (order == 1 ? 35.264 : 45));
    }
    if (order == 2) {
        addRing(6, 30, 0);
        addRing(1, 0, 90);
    } else if (order == 3) {
        addRing(8, 0, 0);
    }
    return speakers;
}

BinRows fitRings(const MeasuredHead& head, int order, int bins) {
    const std::vector<Direction> speakers = ringSpeakers(order);
    const int channels = channelsOfOrder(order);
    std::vector<int> measurements;
    Eigen::MatrixXd encoded(channels, speakers.size());
    for (const Direction& speaker : speakers) {
        // Left and right must pick alike between two measurements that are equally near.
        const Vector3 leaning =
            Direction{speaker.azimuth.wrapped() * 0.9999, speaker.elevation * 0.9999}.unitVector();
        std::copy_n(harmonics(order, speaker.unitVector()).begin(), channels,
                    encoded.col(std::ssize(measurements)).data());
        measurements.push_back(static_cast<int>(nearestOf(head.directions, leaning)));
    }
    // Three rings cannot tell all third-order channels apart; the loading shares those out evenly.
    Eigen::MatrixXd gram = encoded.lazyProduct(encoded.transpose());
    for (int acn = 0; acn < channels; ++acn) {
        gram(acn, acn) += 0.01 * static_cast<double>(speakers.size()) / (2 * orderOfChannel(acn) + 1);
    }
    const Eigen::MatrixXd decoder = gram.llt().solve(encoded);

    const BinRows responses = spectraOf(head, measurements, bins);
    BinRows solutions(bins, AudioBuffer(4, channels));
    for (int bin = 0; bin < bins; ++bin) {
        const auto weights = weightsAt(bin * kBinHertz, order);
        for (int row = 0; row < 4; ++row) {
            const Eigen::VectorXd feeds =
                Eigen::VectorXf::Map(responses[bin].channel(row).data(), encoded.cols()).cast<double>();
            for (int acn = 0; acn < channels; ++acn) {
                solutions[bin].channel(row)[acn] =
                    static_cast<float>(weights.at(orderOfChannel(acn)) * decoder.row(acn).dot(feeds));
            }
        }
    }
    return solutions;
}

} // namespace periphon
