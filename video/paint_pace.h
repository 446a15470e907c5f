#pragma once

#include <algorithm>
#include <array>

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

    /// Only a paint that `usedDetail` says anything about it.
    void add(double seconds, bool usedDetail) {
        seconds_ += 0.1 * (std::min(seconds, kLongestCountedSeconds) - seconds_);
        if (!usedDetail || ++paintsAtStep_ < kPaintsToJudge) {
            return;
        }
        const int wanted = step_ + (seconds_ > kTooSlowSeconds ? 1 : seconds_ < kAmpleSeconds ? -1 : 0);
        if (wanted != step_ && wanted >= 0 && wanted < std::ssize(kDetails)) {
            step_ = wanted;
            paintsAtStep_ = 0;
        }
        paintsAtStep_ = std::min(paintsAtStep_, kPaintsToJudge);
    }

private:
    static constexpr std::array kDetails{1.0, 0.6, 0.45, 0.33};
    // No step more than doubles the time, so between these two it comes to rest.
    static constexpr double kTooSlowSeconds = 0.024;
    static constexpr double kAmpleSeconds = 0.011;
    static constexpr double kLongestCountedSeconds = 0.05;
    static constexpr int kPaintsToJudge = 20;

    double seconds_ = 0.01;
    int step_ = 0;
    int paintsAtStep_ = 0;
};

} // namespace periphon
