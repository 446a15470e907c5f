#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace periphon {

/// Learns how long a paint takes, and how finely a moving picture can be drawn and still come on time.
class PaintPace {
public:
    /// Smoothed, from the start of painting to the swap.
    double seconds() const { return seconds_; }
    /// The share of the screen's pixels, each way.
    double detail() const { return kDetails.at(step_); }
    /// If not, a paint for the view alone would make the next frame of a film late.
    bool fitsBetweenFrames() const { return seconds_ < 0.016; }

    /// Records a paint's duration. Only paints drawn at `detail()` can change the detail.
    void add(double seconds, bool usedDetail) {
        seconds_ += 0.1 * (std::min(seconds, kLongestCountedSeconds) - seconds_);
        if (!usedDetail || ++paintsAtStep_ < kPaintsPerDecision) {
            return;
        }
        if (seconds_ > kTooSlowSeconds && step_ + 1 < std::ssize(kDetails)) {
            ++step_;
            paintsAtStep_ = 0;
        } else if (step_ > 0 && seconds_ * costAt(step_ - 1) / costAt(step_) < 0.9 * kTooSlowSeconds) {
            --step_;
            paintsAtStep_ = 0;
        }
    }

private:
    static constexpr std::array kDetails{1.0, 0.6, 0.45, 0.33};
    static constexpr double kTooSlowSeconds = 0.024;
    static constexpr double kLongestCountedSeconds = 0.05;
    static constexpr int kPaintsPerDecision = 20;

    /// Relative cost: the share of pixels, plus a fixed part for stretching and swapping.
    static double costAt(int step) { return kDetails.at(step) * kDetails.at(step) + 0.15; }

    double seconds_ = 0.01;
    int step_ = 0;
    std::int64_t paintsAtStep_ = 0;
};

} // namespace periphon
