#include "tracker/motion/calibrator.h"

#include <algorithm>
#include <utility>

namespace periphon {
namespace {

constexpr double kStillSeconds = 2;
constexpr double kStillWithin = (3_deg).radians();
/// A raw gyro's pose creeps with the very bias that is being learned, so its spin is watched instead.
constexpr double kStillSpinWithin = (8_deg).radians();
constexpr double kLargestCalibratedBias = (25_deg).radians();

constexpr std::size_t kNods = 2;
constexpr double kNodDepth = (20_deg).radians();
constexpr double kNodReturn = (10_deg).radians();
constexpr double kNodSlant = (25_deg).radians();

constexpr double kSampleSpacing = (5_deg).radians();
constexpr std::size_t kMostSamples = 1500;
constexpr double kFullCoverage = 0.85;
constexpr double kLeastCoverage = 0.6;
constexpr double kMostScatter = 0.06;

double angleOf(const Orientation& from, const Orientation& to) {
    return (from.inverse() * to).turn().length();
}

} // namespace

void Calibrator::take(const TrackerSample& reading, const Orientation& pose, double step) {
    if (progress_.step == Step::Still) {
        holdStill(reading, pose, step);
    } else if (progress_.step == Step::Nod) {
        nod(pose, step);
    } else if (progress_.step == Step::Compass) {
        sweep(reading, pose, step);
    }
}

void Calibrator::begin(Step step) {
    progress_.step = step;
    progress_.share = seconds_ = 0;
    progress_.complaint.clear();
}

void Calibrator::holdStill(const TrackerSample& reading, const Orientation& pose, double step) {
    const bool isRaw = !reading.pose && reading.raw;
    const bool moved = isRaw ? (reading.raw->spin - spinSum_ * (1.0 / std::max(1, spinCount_))).length() >
                                       kStillSpinWithin ||
                                   reading.raw->spin.length() > kLargestCalibratedBias
                             : angleOf(ahead_, pose) > kStillWithin;
    if (seconds_ == 0 || moved) {
        ahead_ = pose;
        seconds_ = spinCount_ = 0;
        spinSum_ = firstUp_ = {};
    }
    seconds_ += step;
    spinSum_ = spinSum_ + (isRaw ? reading.raw->spin : Vector3());
    firstUp_ = firstUp_ + (isRaw ? reading.raw->acceleration : pose.inverse().apply(kUp));
    ++spinCount_;
    progress_.share = std::min(1.0, seconds_ / kStillSeconds);
    if (seconds_ >= kStillSeconds && firstUp_.length() > 0) {
        result_.gyroBias = spinSum_ * (1.0 / spinCount_);
        begin(Step::Nod);
    }
}

void Calibrator::nod(const Orientation& pose, double step) {
    if (std::exchange(seconds_, seconds_ + step) == 0) {
        ahead_ = pose;
    }
    const Vector3 turn = (ahead_.inverse() * pose).turn();
    deepest_ = turn.length() > deepest_.length() ? turn : deepest_;
    // Only the tilt has to come back, since nobody returns to quite the same heading.
    const double tilt = ahead_.apply(turn).cross(kUp).length();
    if (deepest_.length() > kNodDepth && tilt < kNodReturn && turn.length() < deepest_.length() / 2) {
        nods_.push_back(std::exchange(deepest_, {}).normalised());
        ahead_ = Orientation::fromTurn(kUp * ahead_.apply(turn).z) * ahead_;
    }
    progress_.share =
        (static_cast<double>(nods_.size()) + std::min(1.0, deepest_.length() / kNodDepth) / 2) / kNods;
    if (nods_.size() == kNods) {
        finishNods();
    }
}

// Looking down is a right-handed turn about the left ear.
void Calibrator::finishNods() {
    const Vector3 up = firstUp_.normalised();
    const bool isLevel = std::ranges::all_of(
        nods_, [&](const Vector3& axis) { return std::abs(axis.dot(up)) < std::sin(kNodSlant); });
    const bool agree = nods_[0].dot(nods_[1]) > std::cos(kNodSlant);
    const Vector3 sum = nods_[0] + nods_[1];
    nods_.clear();
    if (!isLevel || !agree) {
        progress_.share = 0;
        progress_.complaint = !isLevel
                                  ? "That was partly a turn to the side. Nod straight down, twice more."
                                  : "The two nods went different ways. Look down both times, and not up.";
        return;
    }
    const Orientation upright = Orientation::between(kUp, up);
    const Vector3 left = upright.inverse().apply(sum);
    result_.mounting = upright * Orientation::fromTurn(kUp * std::atan2(-left.x, left.y));
    begin(progress_.compass == Compass::None ? Step::Done : Step::Compass);
}

void Calibrator::sweep(const TrackerSample& reading, const Orientation& pose, double step) {
    constexpr double kFitSeconds = 0.25;
    // Only while it turns: the noise of a still compass is a small sphere too.
    if (reading.field && angleOf(sampledAt_, pose) > kSampleSpacing) {
        sampledAt_ = pose;
        if (samples_.size() == kMostSamples) {
            samples_.erase(samples_.begin());
        }
        samples_.push_back({*reading.field, pose.inverse().apply(kUp)});
    }
    seconds_ += step;
    if (seconds_ > kFitSeconds) {
        seconds_ = 0;
        fit_ = fitCompass(samples_);
        progress_.covered = fit_.covered;
        progress_.share = std::min(1.0, fit_.coverage() / kFullCoverage);
        if (fit_.coverage() >= kFullCoverage) {
            finishCompass();
        }
    }
}

void Calibrator::finishCompass() {
    if (progress_.step != Step::Compass) {
        return;
    }
    begin(Step::Done);
    if (fit_.coverage() < kLeastCoverage) {
        progress_.complaint = "Only " + std::to_string(std::lround(100 * fit_.coverage())) +
                              " % of the sphere was covered, which is too little to calibrate the compass.";
    } else if (fit_.scatter > kMostScatter) {
        progress_.complaint = "The compass's readings scatter by " +
                              std::to_string(std::lround(100 * fit_.scatter)) +
                              " %, which is too much. Try again away from steel, loudspeakers and phones.";
    } else {
        progress_.compassIsGood = true;
        result_.compass = progress_.compass == Compass::Ours ? std::optional(fit_.correction) : std::nullopt;
    }
}

} // namespace periphon
