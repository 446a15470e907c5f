#include "engine/measure/missing_channels.h"

#include "engine/listening/wave_pair.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace periphon {
namespace {

constexpr int kWidestOrder = 2 * kHighestRadarOrder + 1;
using OrderMatrix = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, 0, kWidestOrder, kWidestOrder>;

/// Of an order's power. It lies above rounding, and below the noise of any microphone or lossy coding.
constexpr float kEmptyShare = 2e-5F;

OrderMatrix blockOf(const Covariance& covariance, int first, int size) {
    return OrderMatrix::NullaryExpr(size, size, [&](Eigen::Index row, Eigen::Index column) {
        return covariance[first + row][first + column];
    });
}

} // namespace

std::vector<Steering> emptyCombinationsIn(const Covariance& covariance, int n) {
    std::vector<Steering> combinations;
    OrderMatrix block = blockOf(covariance, n * n, 2 * n + 1);
    block /= block.trace();
    block.diagonal().array() -= kEmptyShare;
    if (block.llt().info() == Eigen::Success) { // the quick test for no negative eigenvalue
        return combinations;
    }
    const Eigen::SelfAdjointEigenSolver<OrderMatrix> solver(block);
    for (int index = 0; index < 2 * n && solver.eigenvalues()[index] < 0; ++index) {
        std::copy_n(solver.eigenvectors().col(index).data(), 2 * n + 1,
                    combinations.emplace_back().begin() + n * n);
    }
    return combinations;
}

std::vector<Arrival> twoSourcesOfFirstOrder(const Covariance& covariance) {
    const Eigen::Matrix4d white = blockOf(covariance, 0, 4).cast<double>();
    BandCovariance ambix{};
    const Eigen::Vector4d toN3d{1, std::sqrt(3.0), std::sqrt(3.0), std::sqrt(3.0)};
    for (int row = 0; row < 4; ++row) {
        for (int column = 0; column < 4; ++column) {
            ambix[row][column] = static_cast<float>(white(row, column) / (toN3d[row] * toN3d[column]));
        }
    }
    const std::array<Vector3, 2> directions = findWavePair(ambix, 1).directions;
    if (directions[0].dot(directions[1]) > 0.98) {
        return {};
    }
    Eigen::Matrix<double, 4, 2> gains;
    for (int wave = 0; const Vector3& direction : directions) {
        gains.col(wave++) = toN3d.cwiseProduct(Eigen::Vector4d{1, direction.y, direction.z, direction.x});
    }
    const Eigen::Matrix<double, 2, 4> beams = (gains.transpose() * gains).inverse() * gains.transpose();
    const Eigen::Matrix2d sources = beams * white * beams.transpose();
    const double left = white.trace() - (gains * sources * gains.transpose()).trace();
    const bool areUnrelated = std::pow(sources(0, 1), 2) < 0.1 * sources(0, 0) * sources(1, 1);
    const double weaker = sources.diagonal().minCoeff();
    if (!areUnrelated || left > 0.01 * weaker || weaker < 0.003 * sources.trace()) {
        return {};
    }
    return {{directions[0], sources(0, 0)}, {directions[1], sources(1, 1)}};
}

} // namespace periphon
