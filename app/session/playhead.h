#pragma once

#include "app/project/review.h"
#include "engine/live/chase.h"
#include "engine/playback/player.h"
#include "video/picture/picture.h"

#include <QDeadlineTimer>
#include <QObject>
#include <QTimer>
#include <atomic>

namespace periphon {

/// The transport. It plays, pauses, seeks, loops, winds or follows a DAW, and keeps picture and sound in
/// sync.
class Playhead : public QObject {
    Q_OBJECT

public:
    explicit Playhead(Player& player);

    Chase& chase() { return chase_; }
    /// Call this for a new programme, before its deck is loaded.
    void adopt(std::shared_ptr<Picture> picture, const Timebase& timebase, double duration, bool playing);
    const Timebase& timebase() const { return timebase_; }

    bool isPlaying() const { return playing_; }
    void setPlaying(bool playing);
    void setLooping(bool looping);
    /// Playing stops at its end, or loops within it.
    void setStretch(const Stretch& stretch);

    /// Each call in the same direction doubles the speed. Only plain forward play has sound.
    void shuttle(bool forwards);
    /// A multiple of normal speed, negative for backwards; 0 unless J or L is winding.
    int windingSpeed() const { return speed_; }

    /// Any thread.
    PlayPosition position(Clock::time_point time = Clock::now()) const;
    /// The time of the position, but within the last frame once the film has ended.
    double shownSeconds() const;
    /// The start of the frame that is shown.
    double frameSeconds() const;
    /// Where a key would be set: at a standstill, on the frame.
    double keySeconds() const { return playing_ ? shownSeconds() : frameSeconds(); }
    double duration() const { return duration_; }
    void seek(double seconds);
    void stepFrames(int frames);

signals:
    void changed();
    /// Every few milliseconds while time moves.
    void ticked();
    /// Playback has reached the end or the out point, and stopped.
    void ended();

private:
    void setStopFor(double seconds);
    void moveTo(double seconds);
    void holdSound();
    void takeOverFromDaw();
    void tick();
    void playOn();
    void wind();
    void follow(const Chase::Lead& lead);
    void keepSoundWith(const Chase::Lead& lead);

    Player& player_;
    Chase chase_;
    std::shared_ptr<Picture> picture_;
    Timebase timebase_;
    double duration_ = 0;
    Stretch stretch_;
    bool playing_ = false;
    bool looping_ = false;
    std::atomic<double> stopsAt_ = INFINITY;
    int speed_ = 0;
    Clock::time_point woundAt_;
    std::optional<double> ledSeconds_;
    Clock::time_point soundSettlesAt_;
    QDeadlineTimer waitForPicture_;
    QTimer timer_;
};

} // namespace periphon
