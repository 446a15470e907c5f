#include "engine/listening/wave_pair.h"

#include <Eigen/Eigenvalues>

namespace periphon {
namespace {

// The analysis is in N3D, where diffuse sound is white. Channels beyond the field's order are zero.
using WaveMatrix = Eigen::Matrix<double, kMostSharpenedChannels, kMostSharpenedChannels>;
using WaveGains = Eigen::Matrix<double, 2, kMostSharpenedChannels>;

/// Below 1, the waves are kept apart more strictly than the least squared error would have them.
constexpr double kWeightOfDiffuseSound = 0.05;

double toN3d(int acn) {
    return acn == 0 ? 1 : acn < 4 ? std::sqrt(3.0) : std::sqrt(5.0);
}

/// A plane wave has 3 W^2 = X^2 + Y^2 + Z^2, which two lines in the plane of the strongest eigenvectors
/// satisfy. If none does, both directions are the closest match.
std::array<Vector3, 2> directionsIn(const Eigen::Matrix4d& covariance) {
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix4d> solver(covariance);
    const Eigen::Vector4d first = solver.eigenvectors().col(3);
    const Eigen::Vector4d second = solver.eigenvectors().col(2);
    const auto form = [](const Eigen::Vector4d& a, const Eigen::Vector4d& b) {
        return 4 * a[0] * b[0] - a.dot(b);
    };
    const double mean = (form(first, first) + form(second, second)) / 2;
    const double cosine = form(first, first) - mean;
    const double sine = form(first, second);
    const double middle = std::atan2(sine, cosine);
    const double apart = std::acos(std::clamp(-mean / (std::hypot(cosine, sine) + 1e-12), -1.0, 1.0));
    const auto along = [&](double angle) {
        const Eigen::Vector4d wave = std::cos(angle) * first + std::sin(angle) * second;
        const Vector3 velocity{wave[3], wave[1], wave[2]};
        return velocity.length() > 1e-9 ? velocity * (std::copysign(1.0, wave[0]) / velocity.length())
                                        : Vector3{1, 0, 0};
    };
    return {along((middle + apart) / 2), along((middle - apart) / 2)};
}

} // namespace

WavePair findWavePair(const BandCovariance& covariance, int order) {
    const int channels = channelsOfOrder(order);
    WaveMatrix white = WaveMatrix::Zero();
    for (int row = 0; row < channels; ++row) {
        for (int column = 0; column < channels; ++column) {
            white(row, column) =
                toN3d(row) * toN3d(column) * covariance[std::max(row, column)][std::min(row, column)];
        }
    }
    WavePair pair{.power = white.trace()};
    if (!(pair.power > 1e-24 && pair.power < 1e24)) {
        return {};
    }
    white /= pair.power;
    pair.directions = directionsIn(white.topLeftCorner<4, 4>());

    WaveGains gains = WaveGains::Zero();
    for (int wave = 0; wave < 2; ++wave) {
        const auto own = harmonics(order, pair.directions[wave]);
        for (int acn = 0; acn < channels; ++acn) {
            gains(wave, acn) = toN3d(acn) * own[acn];
        }
    }
    // The small terms keep two directions that coincide from making anything infinite.
    const Eigen::Matrix2d one = Eigen::Matrix2d::Identity();
    const Eigen::Matrix2d overlap = gains.lazyProduct(gains.transpose());
    const Eigen::Matrix2d heard = gains.lazyProduct(white).eval().lazyProduct(gains.transpose());
    const double noise =
        std::max(1 - ((overlap + 1e-3 * one).inverse() * heard).trace(), 1e-5) / (channels - 2);
    const Eigen::Vector2d excess = heard.diagonal().array() - noise * channels;
    const Eigen::Vector2d powers = ((overlap.cwiseAbs2() + 1e-2 * one).inverse() * excess).cwiseMax(0);
    const Eigen::Matrix2d weights =
        (powers.asDiagonal() * overlap + kWeightOfDiffuseSound * noise * one).inverse() * powers.asDiagonal();
    const WaveGains beams = weights.lazyProduct(gains);
    for (int acn = 0; acn < channels; ++acn) {
        pair.beams[0][acn] = static_cast<float>(toN3d(acn) * beams(0, acn));
        pair.beams[1][acn] = static_cast<float>(toN3d(acn) * beams(1, acn));
    }
    pair.diffusePower = noise * channels * pair.power;
    return pair;
}

} // namespace periphon
