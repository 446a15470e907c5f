#include "engine/live/chase.h"

namespace periphon {
namespace {

constexpr double kTimeoutSeconds = 0.25; // MTC and LTC tell of a stop only by falling silent
constexpr double kJumpSeconds = 0.1;
constexpr double kLockSeconds = 0.25; // MTC and LTC are understood only some frames after a start
constexpr double kPreRollSeconds = 60;

/// No code tells 23.976 from 24, or 29.97 without drop-frame from 30, so the film's rate decides.
double pullDownOf(const DawTime& time, const Timebase& film) {
    constexpr double kPulledDown = 1.001;
    const bool isFilmSlow = std::abs(film.base() / film.frameRate - kPulledDown) < 0.0003;
    return time.isDropFrame || (time.base > 0 && isFilmSlow && film.base() % time.base == 0) ? kPulledDown
                                                                                             : 1;
}

/// How much of a timing error to correct. Messages are more often late than early, so an early one counts for
/// more. But JACK delivers a whole cycle's MIDI at once, so all but the first of a cycle are early. Playback
/// may start on such a message, so late ones also count for more just after a start.
double correctionGain(double earlySeconds, double secondsSinceLast, double runSeconds) {
    constexpr double kLongestCycleSeconds = 0.05;
    const bool isInSameCycle = secondsSinceLast < 0.001;
    if (earlySeconds > 0) {
        return isInSameCycle && earlySeconds < kLongestCycleSeconds ? 0 : 0.5;
    }
    return runSeconds < kLockSeconds && !isInSameCycle ? 0.3 : 0.05;
}

} // namespace

void Chase::setFilm(const Timebase& timebase, double duration) {
    const std::lock_guard lock(mutex_);
    film_ = timebase;
    duration_ = duration;
}

void Chase::align(const Alignment& alignment) {
    const std::lock_guard lock(mutex_);
    alignment_ = alignment;
}

void Chase::release() {
    const std::lock_guard lock(mutex_);
    last_.reset();
}

void Chase::hear(const DawTime& time, Clock::time_point at) {
    const std::lock_guard lock(mutex_);
    const double expected = steadied_ + Seconds(at - heardAt_).count() / pullDownOf(time, film_);
    const double early = time.seconds - expected;
    const bool runsOn = last_ && last_->isRunning && time.isRunning && std::abs(early) < kJumpSeconds;
    if (runsOn) {
        steadied_ = expected +
                    early * correctionGain(early, Seconds(at - heardAt_).count(), time.seconds - runStart_);
    } else {
        steadied_ = time.seconds;
        const double moved = last_ && !last_->isRunning ? time.seconds - last_->seconds : -1;
        runStart_ = time.seconds - (moved >= 0 && moved < kLockSeconds ? moved : 0);
    }
    last_ = time;
    heardAt_ = at;
}

std::optional<Chase::Lead> Chase::at(Clock::time_point time) const {
    const std::lock_guard lock(mutex_);
    if (!last_) {
        return std::nullopt;
    }
    const double pullDown = pullDownOf(*last_, film_);
    const int base = last_->base > 0 ? last_->base : film_.base();
    const double rate = last_->base > 0 ? base / pullDown : film_.frameRate;
    const bool isDropFrame = last_->base > 0 ? last_->isDropFrame : film_.dropsFrames();
    const double waited = Seconds(time - heardAt_).count();
    const bool isRunning = last_->isRunning && waited < kTimeoutSeconds;
    // The picture waits for a live sound at the start of a run. Going back instead would cost a seek.
    const double daw =
        isRunning ? std::max(runStart_ * pullDown, steadied_ * pullDown + waited - alignment_.delaySeconds)
                  : last_->seconds * pullDown;

    Lead lead{.dawTime = Timecode::ofFrame(frameAt(daw, rate), base, isDropFrame)};
    const bool isFarOn = daw > duration_ + kPreRollSeconds;
    if (alignment_.start || (film_.start && (last_->base > 0 || isFarOn))) {
        lead.start = alignment_.start.value_or(film_.start.value_or(Timecode()));
        lead.start.frames = lead.start.frames * base / film_.base();
    } else if (isFarOn) { // reels start on the hour
        lead.start.hours = static_cast<int>((daw + kPreRollSeconds) / 3600);
        lead.isStartAGuess = lead.start.hours > 0;
    }
    lead.start.isDropFrame = isDropFrame;
    const double seconds =
        daw - static_cast<double>(lead.start.frame(base)) / rate - alignment_.offsetSeconds;
    lead.seconds = std::clamp(seconds, 0.0, std::max(0.0, duration_ - 0.5 / film_.frameRate));
    lead.isOutside = std::abs(seconds - lead.seconds) > 0.001;
    lead.isRunning = isRunning && !lead.isOutside;
    return lead;
}

} // namespace periphon
