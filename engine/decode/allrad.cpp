#include "engine/decode/allrad.h"

#include "engine/decode/vector_panner.h"
#include "engine/sphere/coverage.h"
#include "engine/sphere/harmonics.h"

#include <Eigen/Core>

namespace periphon {
namespace {

using Matrix = Eigen::MatrixXd;

constexpr int kVirtualSpeakers = 2400;
constexpr int kHorizonSources = 72;
constexpr int kSteps = 400;
// The weights of the squared errors that the refinement lowers.
constexpr double kLoudnessWeight = 1;     // of the power's logarithm
constexpr double kDirectionWeight = 2.4;  // of the energy vector across the source's direction
constexpr double kSharpnessWeight = 1;    // of the energy vector's shortfall along that direction
constexpr double kRestraintWeight = 0.02; // of the change from AllRAD, which keeps feeds out of antiphase

Matrix harmonicsOf(const std::vector<Vector3>& directions, int order) {
    Matrix encoded(channelsOfOrder(order), directions.size());
    for (Eigen::Index index = 0; index < encoded.cols(); ++index) {
        std::copy_n(harmonics(order, directions[index]).begin(), encoded.rows(), encoded.col(index).data());
    }
    return encoded;
}

Eigen::Matrix3Xd columnsOf(const std::vector<Vector3>& directions) {
    Eigen::Matrix3Xd columns(3, directions.size());
    for (Eigen::Index index = 0; index < columns.cols(); ++index) {
        columns.col(index) << directions[index].x, directions[index].y, directions[index].z;
    }
    return columns;
}

Matrix plainAllRad(const VectorPanner& panner, Eigen::Index speakers, int order) {
    const std::vector<Vector3> directions = evenDirections(kVirtualSpeakers);
    Matrix panned(speakers, kVirtualSpeakers);
    for (int index = 0; index < kVirtualSpeakers; ++index) {
        std::ranges::copy(panner.pan(directions[index]).gains, panned.col(index).data());
    }
    const Matrix encoded = harmonicsOf(directions, order);
    Matrix decoder = panned * encoded.transpose();
    for (int acn = 0; acn < decoder.cols(); ++acn) {
        decoder.col(acn) *= (2 * orderOfChannel(acn) + 1) * maxReWeight(orderOfChannel(acn), order);
    }
    return decoder / std::sqrt((decoder * encoded).squaredNorm() / kVirtualSpeakers);
}

/// Sources all over the sphere, and as much weight again on the horizon, where most sound is.
class Cost {
public:
    Cost(const VectorPanner& panner, const std::vector<Vector3>& speakers, int order)
        : speakers_(columnsOf(speakers)) {
        std::vector<Vector3> sources = evenDirections(std::max(200, 8 * channelsOfOrder(order)));
        const auto sphere = static_cast<Eigen::Index>(sources.size());
        for (int step = 0; step < kHorizonSources; ++step) {
            sources.push_back(Direction{Degrees(360.0 * step / kHorizonSources), {}}.unitVector());
        }
        sources_ = columnsOf(sources);
        encoded_ = harmonicsOf(sources, order);
        weights_.setConstant(sources_.cols(), 1.0 / kHorizonSources)
            .head(sphere)
            .setConstant(1.0 / static_cast<double>(sphere));
        // Direction is asked for only where the speakers can give it.
        for (const Vector3& source : sources) {
            surrounded_.push_back(panner.pan(source).imaginaryShare < 0.01);
        }
    }

    Matrix gradient(const Matrix& decoder, const Matrix& start) const {
        const Matrix gains = decoder * encoded_;
        Matrix slopes(gains.rows(), gains.cols());
        for (Eigen::Index index = 0; index < gains.cols(); ++index) {
            const Eigen::VectorXd powers = gains.col(index).cwiseAbs2();
            const double power = powers.sum() + 1e-12;
            const Eigen::Vector3d source = sources_.col(index);
            const Eigen::Vector3d vector = speakers_ * powers / power;
            const double along = vector.dot(source);
            const Eigen::Vector3d pull = surrounded_[index]
                                             ? Eigen::Vector3d(kDirectionWeight * (vector - along * source) +
                                                               kSharpnessWeight * (along - 1) * source)
                                             : Eigen::Vector3d::Zero();
            const Eigen::ArrayXd byPower =
                (speakers_.transpose() * pull).array() - pull.dot(vector) + kLoudnessWeight * std::log(power);
            slopes.col(index) = weights_(index) * (2 / power * byPower * gains.col(index).array()).matrix();
        }
        return (slopes + kRestraintWeight * (gains - start * encoded_) * weights_.asDiagonal()) *
               encoded_.transpose();
    }

private:
    Eigen::Matrix3Xd speakers_;
    Eigen::Matrix3Xd sources_;
    Matrix encoded_;
    Eigen::VectorXd weights_;
    std::vector<bool> surrounded_;
};

/// Gradient descent with momentum, in steps of a set length that shrinks to nothing.
Matrix refined(const Matrix& start, const Cost& cost) {
    Matrix decoder = start;
    Matrix momentum = Matrix::Zero(start.rows(), start.cols());
    for (int step = 0; step < kSteps; ++step) {
        momentum = 0.9 * momentum + cost.gradient(decoder, start);
        decoder -= 0.02 * (1 - static_cast<double>(step) / kSteps) / (momentum.norm() + 0.1) * momentum;
    }
    return decoder;
}

} // namespace

ChannelMix designAllRad(const std::vector<Vector3>& speakers, int order) {
    const VectorPanner panner(speakers);
    const Matrix decoder =
        refined(plainAllRad(panner, std::ssize(speakers), order), Cost(panner, speakers, order));
    ChannelMix mix{channelsOfOrder(order), static_cast<int>(speakers.size())};
    for (int speaker = 0; speaker < mix.outputs; ++speaker) {
        for (int acn = 0; acn < mix.inputs; ++acn) {
            mix.routes.push_back({acn, speaker, decoder(speaker, acn)});
        }
    }
    return mix;
}

} // namespace periphon
