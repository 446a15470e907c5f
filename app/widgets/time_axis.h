#pragma once

#include <algorithm>

namespace periphon {

/// Where times lie across the timeline, and across the strips that line up with it.
struct TimeAxis {
    static constexpr double kMargin = 14;

    int widgetWidth = 0;
    double spanSeconds = 0;
    double startSeconds = 0; ///< above 0 only when zoomed in

    double length() const { return widgetWidth - 2 * kMargin; }
    bool shows(double seconds) const {
        return seconds >= startSeconds && seconds <= startSeconds + spanSeconds;
    }
    /// A time that is not shown lies at the nearer end.
    double xOf(double seconds) const {
        return kMargin +
               length() *
                   (spanSeconds > 0 ? std::clamp((seconds - startSeconds) / spanSeconds, 0.0, 1.0) : 0);
    }
    double secondsAt(double x) const {
        return startSeconds + spanSeconds * std::clamp((x - kMargin) / length(), 0.0, 1.0);
    }
};

} // namespace periphon
