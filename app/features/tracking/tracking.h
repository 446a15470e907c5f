#pragma once

#include "app/features/tracking/tracker_settings.h"
#include "app/notices.h"
#include "engine/playback/player.h"
#include "tracker/tracker.h"

namespace periphon {

/// The head tracker as the window knows it: which one, how it is doing, and what it turns.
class Tracking : public QObject {
    Q_OBJECT

public:
    Tracking(Player& player, TrackerThread& thread, Settings& settings, Notices& notices);

    /// Sets the first choice without storing it. A Bluetooth tracker is stored once it has worked.
    void startWith(const TrackerChoice& choice, const std::optional<std::array<bool, 3>>& inverted = {});
    const TrackerChoice& choice() const { return choice_; }
    /// Stores what the edit changes in the settings.
    void change(const std::function<void(TrackerChoice&)>& edit);
    /// Overrides the setting during a show, without storing it.
    void letHeadTurnPicture(bool turns);
    void pairAgain();
    /// On speakers the listener's own head turns in the room, so by default the tracker does not rotate the
    /// sound field.
    void setOnSpeakers(bool onSpeakers);
    bool turnsTheSound() const { return !onSpeakers_ || choice_.turnsSpeakers; }

    /// A VR headset, whose pose replaces that of any tracker.
    struct Headset {
        std::function<std::optional<Orientation>(Clock::time_point)> poseAt;
        bool isTracking = false;
        std::optional<bool> isWorn;
    };
    const std::optional<Headset>& headset() const { return headset_; }
    void setHeadset(const std::optional<Headset>& headset);

    Tracker& tracker() { return tracker_; }
    const TrackerStatus& status() const { return status_; }
    bool isTracking() const { return status_.state == TrackerStatus::State::Tracking; }
    /// "tracking, 3.9 V"; empty with no tracker.
    QString summary() const;
    /// The pose at the last `headMoved`.
    const Orientation& head() const { return head_; }

signals:
    void changed();
    /// Sent at about the display's rate while the head moves.
    void headMoved();
    void needsAttention();

private:
    void apply(const TrackerChoice& before);
    void adopt(const TrackerStatus& status);
    void pollHead();

    Player& player_;
    Settings& settings_;
    Notices& notices_;
    TrackerChoice choice_;
    TrackerStatus status_;
    std::optional<Headset> headset_;
    bool onSpeakers_ = false;
    Orientation head_;
    QTimer poll_;
    Tracker tracker_;
};

} // namespace periphon
