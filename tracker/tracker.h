#pragma once

#include "tracker/connection.h"
#include "tracker/links/headset_link.h"
#include "tracker/links/search.h"
#include "tracker/tracker_thread.h"

#include <mutex>

namespace periphon {

class PoseSender;

/// The window's side of the tracker's thread. Every call returns at once, and readings never pass through
/// here.
class Tracker : public QObject {
    Q_OBJECT

public:
    /// `moved` is called on the tracker's thread.
    Tracker(TrackerThread& thread, CalibrationStore store, std::function<void(const HeadMotion&)> moved);
    ~Tracker() override;

    /// Drops the tracker in use. `pairsAfresh` first makes the system forget a Bluetooth one.
    void use(const TrackerSetup& setup, std::optional<std::array<bool, 3>> inverted = {},
             bool pairsAfresh = false);
    /// Takes the head's pose from a VR headset instead of the tracker, until it is called with no source.
    void useHeadset(const std::optional<HeadsetLink::Source>& source);
    /// Runs on the tracker's thread, if there is a tracker.
    void tell(const std::function<void(Connection&)>& act);
    /// The head faces the front until the next reading.
    void releaseHead();
    void search(bool scans);
    void endSearch();
    void sendTo(const std::optional<PoseTarget>& target);

    /// The rotation from dragging with the mouse, which is added to the pose that `sendTo` sends.
    void setLook(const Orientation& look);
    Orientation head() const;
    /// Where the head is expected to point in so many seconds.
    Orientation headIn(double seconds) const;

signals:
    void changed(const periphon::TrackerStatus& status);
    void found(const periphon::SearchResult& result);
    void sendingFailed(const QString& cause);

private:
    void post(std::function<void()> work, Qt::ConnectionType type = Qt::AutoConnection);
    void move(const HeadMotion& motion);
    void moveUnlessInHeadset(const HeadMotion& motion);

    TrackerThread& thread_;
    const CalibrationStore store_;
    const std::function<void(const HeadMotion&)> moved_;
    mutable std::mutex mutex_;
    HeadMotion motion_;
    Orientation look_;

    // The tracker's thread's own.
    QObject onThread_;
    std::unique_ptr<Connection> connection_;
    std::unique_ptr<HeadsetLink> headset_;
    std::unique_ptr<TrackerSearch> search_;
    std::unique_ptr<PoseSender> sender_;
};

} // namespace periphon
