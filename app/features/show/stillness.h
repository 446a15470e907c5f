#pragma once

#include "engine/sphere/orientation.h"

#include <deque>
#include <optional>
#include <vector>

namespace periphon {

/// Tells headphones at rest from a head that hardly moves. It compares the last few seconds of a tracker's
/// poses with the noise that the same tracker showed at rest.
class Stillness {
public:
    /// `windowSeconds` is the length of the analysis window.
    explicit Stillness(double windowSeconds);

    /// Forgets the poses so far, but keeps the estimate of the noise.
    void restart();
    /// While `isLying`, the poses also update the estimate of the noise.
    void add(const Orientation& pose, double seconds, bool isLying);
    /// For how long the poses have shown no more than noise and steady drift.
    double stillSeconds() const { return stillSince_ ? lastSeconds_ - *stillSince_ : 0; }

private:
    /// The poses of a twentieth of the window. Turns are in degrees.
    struct Block {
        double startSeconds = 0;
        int count = 0;
        double secondsSum = 0;
        Vector3 turnSum;
        double squaredStepSum = 0;
    };
    /// Root mean squares, in degrees.
    struct Motion {
        double sway = 0; ///< of the blocks' means, about a steady drift
        double jitter =
            0; ///< of the steps between poses, scaled to the sway that white noise would make of it
    };

    Motion motion() const;
    Motion noise(const Motion& now) const;
    void judge(bool isTilted, bool isLying);

    double blockSeconds_;
    std::optional<Orientation> lastPose_;
    double lastSeconds_ = 0;
    Vector3 turn_; // the sum of the steps, in which a steady drift is a straight line
    Block growing_;
    std::deque<Block> blocks_;
    std::deque<Motion> whileLying_;
    std::optional<double> stillSince_;
};

} // namespace periphon
