#include "tracker/motion/course_finder.h"

#include <algorithm>
#include <cmath>

namespace periphon {
namespace {

/// A speed measured over a shorter time is mostly noise. A much longer time makes it stale.
constexpr double kLeastStretchSeconds = 0.0145;
constexpr std::size_t kMostPoses = 128;
/// In degrees per second squared. No neck is faster, so a larger change is a jump of the tracker.
constexpr Degrees kMostAcceleration = 8000_deg;

/// From 0 for a size that noise alone would reach, to 1 for one well clear of that.
double significance(double size, double noise) {
    return noise > 0 ? std::clamp(size / (2.5 * noise) - 1, 0.0, 1.0) : 1;
}

} // namespace

void CourseFinder::restart(const Orientation& pose, Clock::time_point now) {
    past_ = {{pose, 0}};
    measuredAt_ = now;
}

HeadMotion::Course CourseFinder::update(const Orientation& pose, double seconds, Clock::time_point now) {
    // A reading can be late but never early, so the earliest arrivals show the source's true timing.
    const Clock::time_point due = after(measuredAt_, seconds);
    measuredAt_ = std::min(now, due + (now - due) / 10);
    past_.push_back({pose, past_.empty() ? 0 : past_.back().seconds + seconds});
    if (past_.size() > kMostPoses) {
        past_.pop_front();
    }
    learnNoise();

    const std::optional<Stretch> last = stretchUpTo(past_.size() - 1);
    const std::optional<Stretch> before = last ? stretchUpTo(last->start) : std::nullopt;
    const double speed = last ? last->spin.length() : 0;
    if (!last || !before || speed <= 0) {
        return {measuredAt_};
    }
    const double earlier = before->spin.dot(last->spin) / speed;
    const Vector3 change = last->spin - before->spin;
    const double between = (last->seconds + before->seconds) / 2;
    const double moves = significance(speed * last->seconds, std::sqrt(2.0) * noise_);
    if (change.length() > kMostAcceleration.radians() * between) {
        const double trusted = std::max(0.0, std::min(earlier, 2 * speed - earlier));
        return {measuredAt_, last->spin * (moves * trusted / speed)};
    }
    const Vector3 acceleration =
        change * (significance(change.length() * between, std::sqrt(1.5) * noise_) / between);
    const Vector3 spin = last->spin + acceleration * (last->seconds / 2);
    // One step from rest may be a small jump, or the last digit of a coarse tracker, and predicts nothing.
    const double share = spin.dot(last->spin) > 0 ? moves * std::clamp(2 * earlier / speed, 0.0, 1.0) : 0;
    return {measuredAt_, spin * share, acceleration * share};
}

std::optional<CourseFinder::Stretch> CourseFinder::stretchUpTo(std::size_t end) const {
    for (std::size_t start = end; start-- > 0;) {
        const double seconds = past_[end].seconds - past_[start].seconds;
        if (seconds >= kLeastStretchSeconds) {
            const Vector3 turn = (past_[end].pose * past_[start].pose.inverse()).turn();
            return Stretch{past_.back().pose.inverse().apply(turn) * (1 / seconds), seconds, start};
        }
    }
    return std::nullopt;
}

// Smooth motion all but vanishes from the third difference of the poses, and white noise grows by the root
// of 20.
void CourseFinder::learnNoise() {
    constexpr int kReadingsRemembered = 50;
    constexpr Degrees kFinestNoise = 0.002_deg;
    if (past_.size() < 4) {
        return;
    }
    const auto step = [&](std::size_t back) {
        const std::size_t end = past_.size() - 1 - back;
        const double seconds = past_[end].seconds - past_[end - 1].seconds;
        const double mean = (past_.back().seconds - past_[past_.size() - 4].seconds) / 3;
        return (past_[end].pose * past_[end - 1].pose.inverse()).turn() * (mean / seconds);
    };
    const double seen = (step(0) - step(1) * 2 + step(2)).length() / std::sqrt(20.0);
    noiseReadings_ = std::min(noiseReadings_ + 1, kReadingsRemembered);
    // Once the noise is known, a jump or a jolt counts for little.
    const bool isKnown = noiseReadings_ == kReadingsRemembered;
    noise_ +=
        ((isKnown ? std::min(seen, 4 * noise_ + kFinestNoise.radians()) : seen) - noise_) / noiseReadings_;
}

} // namespace periphon
