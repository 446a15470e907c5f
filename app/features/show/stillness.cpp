#include "app/features/show/stillness.h"

#include <algorithm>
#include <cmath>

namespace periphon {
namespace {

constexpr std::size_t kBlocksInWindow = 20;
constexpr std::size_t kFewestBlocks = 5;

} // namespace

Stillness::Stillness(double windowSeconds) : blockSeconds_(windowSeconds / kBlocksInWindow) {}

void Stillness::restart() {
    lastPose_.reset();
    stillSince_.reset();
    growing_ = {};
    blocks_.clear();
}

void Stillness::add(const Orientation& pose, double seconds, bool isLying) {
    constexpr double kCosineOfTilt = 0.77; // 40 degrees from level
    const Vector3 step =
        lastPose_ ? (lastPose_->inverse() * pose).turn() * Degrees::fromRadians(1).value() : Vector3();
    lastPose_ = pose;
    lastSeconds_ = seconds;
    turn_ = turn_ + step;
    if (growing_.count > 0 && seconds - growing_.startSeconds >= blockSeconds_) {
        blocks_.push_back(growing_);
        growing_ = {};
        if (blocks_.size() > kBlocksInWindow) {
            blocks_.pop_front();
        }
        if (blocks_.size() >= kFewestBlocks) {
            judge(pose.apply(kUp).z < kCosineOfTilt, isLying);
        }
    }
    growing_ = {growing_.count > 0 ? growing_.startSeconds : seconds, growing_.count + 1,
                growing_.secondsSum + seconds, growing_.turnSum + turn_,
                growing_.squaredStepSum + step.dot(step)};
}

// The drift is the least-squares line through the blocks' means.
Stillness::Motion Stillness::motion() const {
    const auto blocks = static_cast<double>(blocks_.size());
    double meanSeconds = 0;
    Vector3 meanTurn;
    double squaredSteps = 0;
    double poses = 0;
    for (const Block& block : blocks_) {
        meanSeconds += block.secondsSum / block.count / blocks;
        meanTurn = meanTurn + block.turnSum * (1.0 / block.count / blocks);
        squaredSteps += block.squaredStepSum;
        poses += block.count;
    }
    double spreadOfTime = 0;
    double spreadOfTurn = 0;
    Vector3 covariance;
    for (const Block& block : blocks_) {
        const double time = block.secondsSum / block.count - meanSeconds;
        const Vector3 turn = block.turnSum * (1.0 / block.count) - meanTurn;
        spreadOfTime += time * time;
        spreadOfTurn += turn.dot(turn);
        covariance = covariance + turn * time;
    }
    return {std::sqrt(std::max(0.0, spreadOfTurn - covariance.dot(covariance) / spreadOfTime) / blocks),
            std::sqrt(squaredSteps / poses / 2 * blocks / poses)};
}

// The lower quartile leaves out the moments when the table was knocked. Until the tracker has been at rest
// once, assume typical noise, or its present jitter if that is greater.
Stillness::Motion Stillness::noise(const Motion& now) const {
    constexpr double kUsualNoise = 0.015;
    if (whileLying_.empty()) {
        return {std::max(kUsualNoise, now.jitter), now.jitter};
    }
    const auto lowerQuartile = [&](double Motion::*part) {
        std::vector<double> values(whileLying_.size());
        std::ranges::transform(whileLying_, values.begin(), part);
        std::ranges::sort(values);
        return values[values.size() / 4];
    };
    return {lowerQuartile(&Motion::sway), lowerQuartile(&Motion::jitter)};
}

// Few people hold their head steeply tilted for long, so tilted headphones get more leeway.
void Stillness::judge(bool isTilted, bool isLying) {
    constexpr std::size_t kMostRemembered = 150;
    constexpr double kLeastSwayOfAHead = 0.12;
    const Motion now = motion();
    if (isLying) {
        whileLying_.push_back(now);
        if (whileLying_.size() > kMostRemembered) {
            whileLying_.pop_front();
        }
    }
    const auto limitFor = [&](double noiseDegrees) {
        return std::clamp((isTilted ? 2.5 : 2) * noiseDegrees, isTilted ? 0.05 : 0.01, kLeastSwayOfAHead);
    };
    const Motion usual = noise(now);
    if (now.sway > limitFor(usual.sway) || now.jitter > limitFor(usual.jitter)) {
        stillSince_.reset();
    } else if (!stillSince_) {
        stillSince_ = blocks_.front().startSeconds;
    }
}

} // namespace periphon
