#include "engine/playback/emphasis.h"

#include "engine/dsp/fade.h"
#include "engine/dsp/kernels.h"
#include "engine/dsp/levels.h"
#include "engine/sphere/coverage.h"

#include <Eigen/LU>

#include <utility>

namespace periphon {
namespace {

/// Keeps the view and drops the rest, as sharply as the order allows. What is straight ahead passes
/// unchanged, and nothing of what is straight behind.
Eigen::MatrixXd viewOf(int order, Degrees width) {
    const int channels = channelsOfOrder(order);
    const auto encoding = [&](const Vector3& direction) -> Eigen::VectorXd {
        return Eigen::Map<const Eigen::VectorXd>(harmonics(order, direction).data(), channels);
    };
    // A first-order beam of the usual weights would leak most from straight behind; a cardioid does not.
    const Eigen::VectorXd sampling = Eigen::VectorXd::NullaryExpr(
        channels, [](Eigen::Index acn) { return 2.0 * orderOfChannel(static_cast<int>(acn)) + 1; });
    const Eigen::VectorXd taper = Eigen::VectorXd::NullaryExpr(channels, [order](Eigen::Index acn) {
        return acn > 0 && order == 1 ? 1.0 / 3 : maxReWeight(orderOfChannel(static_cast<int>(acn)), order);
    });
    constexpr int kDirections = 2000;
    constexpr double kEdgeDegrees = 20;
    Eigen::MatrixXd view = Eigen::MatrixXd::Zero(channels, channels);
    for (const Vector3& direction : evenDirections(kDirections)) {
        const double inside =
            0.5 + (width.value() / 2 - Degrees::fromRadians(std::acos(direction.x)).value()) / kEdgeDegrees;
        if (inside > 0) {
            const Eigen::VectorXd point = encoding(direction);
            view.noalias() +=
                (std::min(inside, 1.0) / kDirections * point) * point.cwiseProduct(sampling).transpose();
        }
    }

    Eigen::MatrixX2d poles(channels, 2);
    poles << encoding({1, 0, 0}), encoding({-1, 0, 0});
    const Eigen::MatrixX2d beams = sampling.cwiseProduct(taper).asDiagonal() * poles;
    Eigen::MatrixX2d lost = -view.lazyProduct(poles);
    lost.col(0) += poles.col(0);
    const Eigen::Matrix2d overlap = beams.transpose().lazyProduct(poles);
    view += lost.lazyProduct(overlap.inverse()).lazyProduct(beams.transpose());
    return view;
}

void applyMatrix(const AudioBuffer& matrix, ConstAudioView in, AudioView out) {
    if (matrix.channels() == 0) {
        copy(in, out);
    } else {
        kernels::mix(matrix.view(), in, out);
    }
}

} // namespace

Emphasis::Emphasis(FieldShape shape, int sampleRate)
    : shape_(shape), fadeFrames_(2 * fadeFrames(sampleRate)), before_(shape.channels(), kMaxBlockFrames),
      next_(before_) {}

void Emphasis::change(const EmphasisSettings& settings) {
    using enum EmphasisSettings::Solo;
    const int order = std::min(settings.order, shape_.order);
    const bool isFocused = settings.isFocused && order > 0 && settings.solo != HeadLocked;
    const int size = isFocused || settings.solo != None ? shape_.channels() : 0;
    auto matrix = std::make_unique<Matrix>(size, size);
    for (int channel = 0; channel < size; ++channel) {
        matrix->channel(channel)[channel] =
            settings.solo == (channel < shape_.fieldChannels() ? HeadLocked : Field) ? 0 : 1;
    }
    const Eigen::MatrixXd view = isFocused ? viewOf(order, settings.width) : Eigen::MatrixXd();
    for (int row = 0; row < view.rows(); ++row) {
        for (int column = 0; column < view.cols(); ++column) {
            matrix->channel(row)[column] = static_cast<float>(
                std::lerp(view(row, column), row == column ? 1 : 0, gainOf(-settings.depthDecibels)));
        }
    }
    changes_.offer(std::move(matrix));
}

void Emphasis::process(AudioView sound) {
    if (!incoming_ && changes_.hasOffer()) {
        incoming_ = changes_.take();
        fadePosition_ = started_ ? 0 : fadeFrames_;
    }
    started_ = true;
    if (!incoming_ && matrix_->channels() == 0) {
        return;
    }
    const AudioView before = before_.view().first(sound.frames());
    copy(sound, before);
    applyMatrix(*matrix_, before, sound);
    if (incoming_) {
        const AudioView next = next_.view().first(sound.frames());
        applyMatrix(*incoming_, before, next);
        if (crossFade(next, sound, fadePosition_, fadeFrames_)) {
            changes_.retire(std::exchange(matrix_, std::move(incoming_)));
        }
    }
}

} // namespace periphon
