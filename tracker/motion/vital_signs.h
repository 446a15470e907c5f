#pragma once

#include "engine/base/play_position.h"
#include "engine/sphere/orientation.h"

#include <deque>

namespace periphon {

/// How a tracker is doing: its rate, its battery, and whether its heading creeps.
class VitalSigns {
public:
    /// A lithium cell has about a tenth of its charge left here.
    static constexpr double kLowVolts = 3.55;

    void count(int readings, const Orientation& pose, Clock::time_point now);
    void measure(double volts);

    /// Seconds between readings; 0 until there have been a few.
    double period() const { return period_; }
    /// Over the last second; 0 until a second has passed.
    double hertz() const { return hertz_; }
    const std::optional<double>& volts() const { return volts_; }
    bool isBatteryLow() const { return isBatteryLow_; }
    /// Degrees a minute, while the heading turns more slowly and steadily than a person does; else 0.
    double drift() const { return drift_; }

private:
    void watchHeading(const Orientation& pose);

    std::optional<Clock::time_point> secondBegan_;
    Clock::time_point lastAt_;
    int readings_ = 0;
    double hertz_ = 0;
    double period_ = 0;
    std::optional<double> volts_;
    bool isBatteryLow_ = false;
    Orientation lastPose_;
    std::deque<double> headings_; // degrees, one a second
    double drift_ = 0;
};

} // namespace periphon
