#include "engine/playback/head_motion.h"

#include <algorithm>

namespace periphon {
namespace {

/// A head's motion says little about where it will be later than this.
constexpr double kFurthestSeconds = 0.15;
/// How hard a neck brakes, in degrees a second each second, and the overshoot that is allowed beyond that.
constexpr Degrees kBraking = 2000_deg;
constexpr Degrees kLeeway = 1_deg;
/// Up to this speed, a head that stops dead is overshot by no more than the overshoot below.
constexpr Degrees kBriskSpeed = 200_deg;
constexpr Degrees kUnheardOvershoot = 1.85_deg;
/// That limit holds while a reading is heard within this time. It fades out over the span that follows.
constexpr double kShortReachSeconds = 0.034;
constexpr double kLimitFadeSeconds = 0.003;
/// A fast tracker's readings may be this late without the head being taken for stopped.
constexpr double kShortestTimeoutSeconds = 0.015;

double shareLeft(double elapsed, double span) {
    return span > 0 ? std::clamp(1 - elapsed / span, 0.0, 1.0) : 0;
}

double secondsSince(Clock::time_point start, Clock::time_point time) {
    return std::max(0.0, Seconds(time - start).count());
}

double stoppingTurn(double speed) {
    return speed * speed / (2 * kBraking.radians());
}

/// In radians. A longer lead trails a moving head less, but overshoots a stopping head more.
double longestLead(double speed, double reachSeconds) {
    const double ofNeck = stoppingTurn(speed) + kLeeway.radians();
    const double ofDeadStop = kUnheardOvershoot.radians() +
                              std::max(0.0, stoppingTurn(speed) - stoppingTurn(kBriskSpeed.radians()));
    return std::lerp(ofNeck, ofDeadStop, shareLeft(reachSeconds - kShortReachSeconds, kLimitFadeSeconds));
}

Vector3 turnWithin(const HeadMotion::Course& course, double seconds, double reachSeconds) {
    const double speed = course.spin.length();
    if (speed <= 0) {
        return {};
    }
    // Whether a braking head will turn back is not known, so it is followed only to its stop.
    const double braking = -course.acceleration.dot(course.spin) / speed;
    const double moving = braking > 0 ? std::min(seconds, speed / braking) : seconds;
    const Vector3 turn = course.spin * moving + course.acceleration * (moving * moving / 2);
    const double furthest = longestLead(speed, reachSeconds);
    return turn * (furthest / std::max(furthest, turn.length()));
}

} // namespace

Orientation HeadMotion::at(Clock::time_point time) const {
    const double age = secondsSince(arrivedAt, time);
    const double lead = std::min({age, leadSeconds, kMostLead.radians() / std::max(spin.length(), 1e-9)});
    return reading * Orientation::fromTurn(spin * (lead * shareLeft(age - 2 * leadSeconds, 2 * leadSeconds)) +
                                           lag * shareLeft(age, catchUpSeconds));
}

Orientation HeadMotion::predicted(Clock::time_point now, double aheadSeconds) const {
    if (course.from == Clock::time_point()) { // there is no course to predict from
        return at(now);
    }
    const double age = secondsSince(arrivedAt, now);
    const double timeout = std::max(leadSeconds, kShortestTimeoutSeconds);
    const double lead = secondsSince(course.from, arrivedAt) + std::min(age, 1.5 * timeout) + aheadSeconds;
    return reading * Orientation::fromTurn(turnWithin(course, std::clamp(lead, 0.0, kFurthestSeconds),
                                                      course.oldestSeconds + aheadSeconds) *
                                               shareLeft(age - 2 * timeout, 2 * timeout) +
                                           course.lag * shareLeft(age, catchUpSeconds));
}

} // namespace periphon
