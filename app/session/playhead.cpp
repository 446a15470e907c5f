#include "app/session/playhead.h"

namespace periphon {
namespace {

using namespace std::chrono_literals;

// After a jump the sound waits for the picture, so that they start together; but not for ever.
constexpr auto kPatienceWithPicture = 4000ms;
constexpr int kFastestWinding = 16;
constexpr double kWithinFrameSeconds = 0.003;

} // namespace

Playhead::Playhead(Player& player) : player_(player) {
    timer_.setTimerType(Qt::PreciseTimer);
    timer_.callOnTimeout(this, &Playhead::tick);
}

void Playhead::adopt(std::shared_ptr<Picture> picture, const Timebase& timebase, double duration,
                     bool playing) {
    picture_ = std::move(picture);
    timebase_ = timebase;
    duration_ = duration;
    playing_ = playing;
    speed_ = 0;
    ledSeconds_.reset();
    chase_.setFilm(timebase, duration);
    holdSound();
}

PlayPosition Playhead::position(Clock::time_point time) const {
    const std::optional<Chase::Lead> lead = chase_.at(time);
    PlayPosition position = lead ? PlayPosition{lead->seconds} : player_.position(time);
    if (!lead) { // the view asks a little ahead, and must not be shown what follows the out point
        position.seconds = std::min(position.seconds, stopsAt_ - kWithinFrameSeconds);
    }
    return position;
}

double Playhead::shownSeconds() const {
    const double seconds = position().seconds;
    return duration_ > 0 ? std::clamp(duration_ - 0.001, 0.0, seconds) : seconds;
}

double Playhead::frameSeconds() const {
    return static_cast<double>(frameAt(shownSeconds(), timebase_.frameRate)) / timebase_.frameRate;
}

void Playhead::holdSound() {
    player_.setPlaying(false);
    waitForPicture_.setRemainingTime(kPatienceWithPicture);
    timer_.start(4ms);
}

// Playback that starts beyond the out point runs to the end of the film.
void Playhead::setStopFor(double seconds) {
    stopsAt_ = stretch_.out > seconds ? stretch_.out.value_or(0) : INFINITY;
}

void Playhead::moveTo(double seconds) {
    const double target = std::clamp(seconds, 0.0, std::max(0.0, duration_ - 1 / timebase_.frameRate));
    holdSound();
    player_.seek(target);
    picture_->seek({target});
    setStopFor(target);
}

// The user's action overrides the DAW's position until the DAW next moves.
void Playhead::takeOverFromDaw() {
    const std::optional<Chase::Lead> lead = chase_.at(Clock::now());
    chase_.release();
    if (std::exchange(ledSeconds_, std::nullopt) || lead) {
        playing_ = false;
        moveTo(lead ? lead->seconds : player_.position().seconds);
        emit changed();
    }
}

void Playhead::seek(double seconds) {
    if (picture_) {
        takeOverFromDaw();
        moveTo(seconds);
    }
}

void Playhead::stepFrames(int frames) {
    setPlaying(false);
    seek(static_cast<double>(frameAt(shownSeconds(), timebase_.frameRate) + frames) / timebase_.frameRate);
}

void Playhead::setPlaying(bool playing) {
    if (!picture_) {
        return;
    }
    takeOverFromDaw();
    speed_ = 0;
    const double toOut = stretch_.out.value_or(INFINITY) - position().seconds;
    if (playing &&
        (position().ended || std::abs(toOut) < 1.5 / timebase_.frameRate || (toOut < 0 && looping_))) {
        moveTo(stretch_.in.value_or(0));
    }
    setStopFor(position().seconds);
    playing_ = playing;
    if (playing) {
        holdSound();
    } else {
        player_.setPlaying(false);
    }
    emit changed();
}

void Playhead::setLooping(bool looping) {
    looping_ = looping;
    player_.setLooping(looping && stretch_ == Stretch());
}

void Playhead::setStretch(const Stretch& stretch) {
    stretch_ = stretch;
    setStopFor(position().seconds);
    setLooping(looping_);
}

void Playhead::shuttle(bool forwards) {
    const int before = playing_ ? 1 : speed_;
    const int next = before != 0 && (before > 0) == forwards
                         ? std::clamp(2 * before, -kFastestWinding, kFastestWinding)
                     : forwards ? 1
                                : -1;
    setPlaying(next == 1);
    speed_ = next == 1 || !picture_ ? 0 : next;
    woundAt_ = Clock::now();
    emit changed();
}

void Playhead::tick() {
    if (picture_->isReady()) {
        waitForPicture_ = {};
    }
    if (const std::optional<Chase::Lead> lead = chase_.at(Clock::now())) {
        follow(*lead);
    } else if (ledSeconds_) {
        takeOverFromDaw();
    } else if (speed_ != 0) {
        wind();
    } else {
        playOn();
    }
    const auto interval = playing_ || speed_ != 0 || !waitForPicture_.hasExpired() ? 4ms
                          : ledSeconds_                                            ? 10ms
                                                                                   : 30ms;
    if (timer_.intervalAsDuration() != interval) {
        timer_.start(interval);
    }
    emit ticked();
}

void Playhead::playOn() {
    constexpr double kSoundUnderWaySeconds = 0.02;
    player_.setPlaying(playing_ && waitForPicture_.hasExpired());
    const bool isAtOut = waitForPicture_.hasExpired() &&
                         player_.position(after(Clock::now(), kSoundUnderWaySeconds)).seconds >= stopsAt_;
    if (!playing_ || !(isAtOut || position().ended)) {
        return;
    }
    if (looping_ && stretch_ != Stretch()) {
        moveTo(stretch_.in.value_or(0));
        return;
    }
    setPlaying(false);
    if (isAtOut) {
        moveTo(stretch_.out.value_or(0) - 1 / timebase_.frameRate);
    }
    emit ended();
}

// Winding seeks as often as the picture can follow.
void Playhead::wind() {
    const double way = speed_ * Seconds(Clock::now() - woundAt_).count();
    if (waitForPicture_.hasExpired() && std::abs(way) >= 1 / timebase_.frameRate) {
        const double target = position().seconds + way;
        woundAt_ = Clock::now();
        moveTo(target);
        if (target <= 0 || target >= duration_ - 1 / timebase_.frameRate) {
            speed_ = 0;
            emit changed();
        }
    }
}

void Playhead::follow(const Chase::Lead& lead) {
    constexpr double kFurthestRunSeconds = 0.5;
    constexpr double kLongestWaitSeconds =
        0.1; // a picture that is only this far ahead waits, which is quicker than a seek
    const double moved = lead.seconds - std::exchange(ledSeconds_, lead.seconds).value_or(-INFINITY);
    if (lead.isRunning ? moved < -kLongestWaitSeconds || moved > kFurthestRunSeconds : moved != 0) {
        picture_->seek({lead.seconds});
        soundSettlesAt_ = {};
    }
    keepSoundWith(lead);
    if (std::exchange(playing_, lead.isRunning) != lead.isRunning || std::exchange(speed_, 0) != 0) {
        emit changed();
    }
}

// The file's own sound cannot vary its speed. When it drifts from the DAW, it is cued ahead and started on
// time.
void Playhead::keepSoundWith(const Chase::Lead& lead) {
    constexpr double kCueSeconds = 0.3;
    const Clock::time_point now = Clock::now();
    const double tolerance = std::max(0.5 / timebase_.frameRate, 0.015);
    if (lead.isRunning && (!playing_ || (now > soundSettlesAt_ && std::abs(player_.position(now).seconds -
                                                                           lead.seconds) > tolerance))) {
        player_.holdUntil(after(now, kCueSeconds));
        player_.seek(std::min(position(now).seconds + kCueSeconds, duration_));
        soundSettlesAt_ = after(now, 3 * kCueSeconds);
    }
    player_.setPlaying(lead.isRunning);
}

} // namespace periphon
