#pragma once

#include <algorithm>

namespace periphon {

/// Where times lie across the seek bar, and across the strips that line up with it.
struct TimeAxis {
    static constexpr double kMargin = 14;

    int widgetWidth = 0;
    double duration = 0;

    double length() const { return widgetWidth - 2 * kMargin; }
    double xOf(double seconds) const {
        return kMargin + length() * (duration > 0 ? std::clamp(seconds / duration, 0.0, 1.0) : 0);
    }
    double secondsAt(double x) const { return duration * std::clamp((x - kMargin) / length(), 0.0, 1.0); }
};

} // namespace periphon
