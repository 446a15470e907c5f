#include "tracker/tracker.h"

#include "engine/base/handover_marks.h"

#include "tracker/platform/bluetooth.h"
#include "tracker/pose_sender.h"

namespace periphon {

Tracker::Tracker(TrackerThread& thread, CalibrationStore store, std::function<void(const HeadMotion&)> moved)
    : thread_(thread), store_(std::move(store)), moved_(std::move(moved)) {
    onThread_.moveToThread(&thread);
    thread.release();
}

Tracker::~Tracker() {
    post(
        [this] {
            headset_.reset();
            sender_.reset();
            search_.reset();
            if (connection_) {
                connection_->flushCommands();
            }
            connection_.reset();
            markSent(&onThread_);
        },
        Qt::BlockingQueuedConnection);
    markReceived(&onThread_);
    thread_.finish();
}

void Tracker::post(std::function<void()> work, Qt::ConnectionType type) {
    // Qt allocates the call, so the mark can follow only its last move into that place.
    struct Call {
        std::function<void()> work;

        explicit Call(std::function<void()> toDo) : work(std::move(toDo)) {}
        Call(Call&& other) noexcept : work(std::move(other.work)) { markSent(this); }
        void operator()() {
            markReceived(this);
            work();
        }
    };
    QMetaObject::invokeMethod(&onThread_, Call(std::move(work)), type);
}

void Tracker::use(const TrackerSetup& setup, std::optional<std::array<bool, 3>> inverted, bool pairsAfresh) {
    post([=, this] {
        connection_.reset();
        moveUnlessInHeadset({});
        emit changed({});
        if (pairsAfresh) {
            bluetooth::unpair(setup.spec.target);
        }
        if (setup.spec.kind != TrackerSpec::Kind::None) {
            connection_ = std::make_unique<Connection>(
                setup, store_,
                Connection::Outlets{[this](const HeadMotion& motion) { moveUnlessInHeadset(motion); },
                                    [this](const TrackerStatus& status) { emit changed(status); }},
                inverted);
        }
    });
}

void Tracker::useHeadset(const std::optional<HeadsetLink::Source>& source) {
    post([this, source] {
        headset_ = source ? std::make_unique<HeadsetLink>(*source,
                                                          [this](const HeadMotion& motion) { move(motion); })
                          : nullptr;
        moveUnlessInHeadset({});
    });
}

void Tracker::moveUnlessInHeadset(const HeadMotion& motion) {
    if (!headset_) {
        move(motion);
    }
}

void Tracker::tell(const std::function<void(Connection&)>& act) {
    post([this, act] {
        if (connection_) {
            act(*connection_);
        }
    });
}

void Tracker::releaseHead() {
    post([this] { moveUnlessInHeadset({}); });
}

void Tracker::search(bool scans) {
    endSearch();
    post([this, scans] {
        search_ = std::make_unique<TrackerSearch>(scans,
                                                  [this](const SearchResult& result) { emit found(result); });
    });
}

void Tracker::endSearch() {
    post([this] { search_.reset(); });
}

void Tracker::sendTo(const std::optional<PoseTarget>& target) {
    post([this, target] {
        const auto whole = [this] {
            const std::lock_guard lock(mutex_);
            return look_ * motion_.at(Clock::now());
        };
        sender_ = target ? std::make_unique<PoseSender>(
                               *target, whole, [this](const QString& cause) { emit sendingFailed(cause); })
                         : nullptr;
    });
}

void Tracker::setLook(const Orientation& look) {
    const std::lock_guard lock(mutex_);
    look_ = look;
}

Orientation Tracker::head() const {
    const std::lock_guard lock(mutex_);
    return motion_.at(Clock::now());
}

Orientation Tracker::headIn(double seconds) const {
    const std::lock_guard lock(mutex_);
    return motion_.predicted(Clock::now(), seconds);
}

void Tracker::move(const HeadMotion& motion) {
    moved_(motion);
    const std::lock_guard lock(mutex_);
    motion_ = motion;
}

} // namespace periphon
