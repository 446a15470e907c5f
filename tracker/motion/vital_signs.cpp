#include "tracker/motion/vital_signs.h"

#include <utility>

namespace periphon {

void VitalSigns::count(int readings, const Orientation& pose, Clock::time_point now) {
    constexpr double kPauseSeconds = 0.5;
    if (Seconds(now - std::exchange(lastAt_, now)).count() > kPauseSeconds || !secondBegan_) {
        secondBegan_ = now;
        readings_ = 0;
        headings_.clear();
        return;
    }
    readings_ += readings;
    const double seconds = Seconds(now - *secondBegan_).count();
    if (hertz_ == 0 && seconds > 0.05) {
        period_ = seconds / readings_;
    }
    if (seconds >= 1) {
        hertz_ = std::exchange(readings_, 0) / seconds;
        // Bursts make one second's count noisy, but a new rate is taken at once.
        period_ += (1 / hertz_ - period_) * (std::abs(period_ * hertz_ - 1) < 0.15 ? 0.2 : 1);
        secondBegan_ = now;
        watchHeading(pose);
    }
}

void VitalSigns::measure(double volts) {
    volts_ = volts_ && std::abs(volts - *volts_) < 0.1 ? *volts_ + 0.02 * (volts - *volts_) : volts;
    isBatteryLow_ = *volts_ < kLowVolts + (isBatteryLow_ ? 0.1 : 0);
}

void VitalSigns::watchHeading(const Orientation& pose) {
    constexpr std::size_t kSeconds = 15;
    const double turned =
        Degrees::fromRadians((pose * std::exchange(lastPose_, pose).inverse()).turn().z).value();
    headings_.push_back(headings_.empty() ? 0 : headings_.back() + turned);
    if (headings_.size() <= kSeconds) {
        return;
    }
    headings_.pop_front();
    const double change = headings_.back() - headings_.front();
    double wander = 0;
    for (std::size_t second = 0; second < kSeconds; ++second) {
        wander = std::max(wander, std::abs(headings_[second] - headings_.front() -
                                           change * static_cast<double>(second) / (kSeconds - 1)));
    }
    const double perMinute = 60 * std::abs(change) / (kSeconds - 1);
    if (perMinute > 10 && perMinute < 240 && wander < 0.1 * std::abs(change)) {
        drift_ = perMinute;
    } else if (perMinute < 5 && wander < 1) { // drift cannot be measured while the head moves
        drift_ = 0;
    }
}

} // namespace periphon
