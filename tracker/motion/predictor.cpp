#include "tracker/motion/predictor.h"

#include <utility>

namespace periphon {
namespace {

constexpr double kLongestGap = 0.25;
/// Shorter gaps than this are smoothed by the rotator's own glide.
constexpr double kGlideSeconds = 0.015;
/// The usual time from rendering a sound to hearing it. Predictions for that time are kept continuous.
constexpr double kUsualAheadSeconds = 0.02;

/// A smoother that rises quickly and falls slowly.
double smoothPeak(double smoothed, double seconds) {
    return smoothed + (seconds - smoothed) * (seconds > smoothed ? 0.3 : 0.05);
}

} // namespace

const HeadMotion& Predictor::update(const Orientation& pose, int readings, double period,
                                    Clock::time_point now) {
    const double wait = Seconds(now - motion_.arrivedAt).count();
    if (wait > kLongestGap || period <= 0) {
        return jumpTo(pose, now);
    }
    gap_ = smoothPeak(gap_, wait);
    const Vector3 spin = (motion_.reading.inverse() * pose).turn() * (1 / (readings * period));
    const Vector3 before = std::exchange(spin_, spin);
    // Use the slower of the last two steps, and less while braking. A single jump then predicts no motion,
    // and the prediction does not overshoot a head that is stopping.
    const double speed = spin.length();
    const double earlier = speed > 0 ? before.dot(spin) / speed : 0;
    const double trusted = std::max(0.0, std::min(earlier, 2 * speed - earlier));
    const double oldest =
        smoothPeak(motion_.course.oldestSeconds, Seconds(now - motion_.course.from).count());
    const Orientation foreseenSoFar = motion_.predicted(now, kUsualAheadSeconds);
    motion_ = {.reading = pose,
               .arrivedAt = now,
               .spin = spin * (speed > 0 ? trusted / speed : 0),
               .leadSeconds = gap_,
               .lag = (pose.inverse() * motion_.at(now)).turn(),
               .catchUpSeconds = 0.7 * std::max(0.0, gap_ - kGlideSeconds),
               .course = courseFinder_.update(pose, readings * period, now)};
    motion_.course.oldestSeconds = std::min(oldest, kLongestGap);
    motion_.course.lag = (motion_.predicted(now, kUsualAheadSeconds).inverse() * foreseenSoFar).turn();
    return motion_;
}

const HeadMotion& Predictor::jumpTo(const Orientation& pose, Clock::time_point now) {
    spin_ = {};
    courseFinder_.restart(pose, now);
    return motion_ = {.reading = pose,
                      .arrivedAt = now,
                      .course = {.from = now, .oldestSeconds = motion_.course.oldestSeconds}};
}

} // namespace periphon
