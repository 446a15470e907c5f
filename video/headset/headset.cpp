#include "video/headset/headset.h"

#include "engine/system/memory.h"
#include "video/headset/xr_controllers.h"
#include "video/headset/xr_layers.h"

#include <QOpenGLContext>
#include <QScopeGuard>

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr auto kTimeBetweenTries = 1000ms;
constexpr auto kTimeBetweenEvents = 20ms;

/// Counts over each second.
class FrameRate {
public:
    int afterOneMore(bool isSphereLayer) {
        ++frames_;
        if (const double seconds = Seconds(Clock::now() - since_).count(); seconds >= 1) {
            rate_ = static_cast<int>(std::lround(std::exchange(frames_, 0) / seconds));
            since_ = Clock::now();
            qDebug("headset: %d frames a second%s", rate_, isSphereLayer ? ", of a sphere layer" : "");
        }
        return rate_;
    }

private:
    Clock::time_point since_ = Clock::now();
    int frames_ = 0;
    int rate_ = 0;
};

} // namespace

/// What another thread needs to find the head. The lock keeps the session alive meanwhile.
struct Headset::Tracking {
    std::mutex mutex;
    const xr::Session* session = nullptr;
    xr::RuntimeClock clock;
    xr::Centre centre;

    void set(const xr::Session* running, const xr::Centre& itsCentre = xr::Centre()) {
        const std::lock_guard lock(mutex);
        session = running;
        clock = running != nullptr ? running->clock() : clock;
        centre = itsCentre;
    }
};

HeadsetSurvey Headset::survey() {
    try {
        return {true, true, xr::Runtime().name() + "."};
    } catch (const xr::Failure& failure) {
        return {failure.cause != xr::Failure::Cause::NoRuntime, failure.cause == xr::Failure::Cause::InUse,
                failure.what()};
    }
}

Headset::Headset(std::function<PlayPosition(Clock::time_point)> clock)
    : clock_(std::move(clock)), tracking_(std::make_shared<Tracking>()) {}

Headset::~Headset() {
    {
        const std::lock_guard lock(mutex_);
        isEnding_ = true;
    }
    setWanted(false);
    if (thread_) {
        thread_->wait();
    }
}

void Headset::setWanted(bool wanted) {
    {
        const std::lock_guard lock(mutex_);
        isWanted_ = wanted;
    }
    wishChanged_.notify_one();
    if (wanted && !thread_) {
        surface_.create();
        thread_.reset(QThread::create([this] { run(); }));
        thread_->setObjectName("headset");
        thread_->start();
    }
}

void Headset::show(HeadsetContent content) {
    const std::lock_guard lock(mutex_);
    std::swap(content_, content);
}

void Headset::recentre() {
    const std::lock_guard lock(mutex_);
    wantsCentre_ = true;
}

std::function<std::optional<Orientation>(Clock::time_point)> Headset::poseSource() const {
    return [tracking = tracking_](Clock::time_point at) -> std::optional<Orientation> {
        const std::lock_guard lock(tracking->mutex);
        const XrTime time = tracking->clock.theirs(at);
        const auto pose = tracking->session != nullptr ? tracking->session->headAt(time) : std::nullopt;
        const auto head = pose ? xr::orientationOf(pose->orientation) : std::nullopt;
        return head ? std::optional(tracking->centre.turnAt(time) * *head) : std::nullopt;
    };
}

bool Headset::isWantedAfter(std::chrono::milliseconds time) {
    std::unique_lock lock(mutex_);
    return time > 0ms ? !wishChanged_.wait_for(lock, time, [this] { return !isWanted_; }) : isWanted_;
}

void Headset::report(const HeadsetStatus& status) {
    if (std::exchange(reported_, status) != status) {
        emit changed(status);
    }
}

void Headset::run() {
    for (;;) {
        {
            std::unique_lock lock(mutex_);
            wishChanged_.wait(lock, [this] { return isWanted_ || isEnding_; });
            if (isEnding_) {
                return;
            }
        }
        report({HeadsetStatus::State::Waiting});
        for (auto pause = 0ms; isWantedAfter(pause); pause = kTimeBetweenTries) {
            try {
                visit();
            } catch (const xr::Failure& failure) {
                if (!reported_.name.isEmpty()) { // a runtime was there, and has died
                    returnFreedMemory();
                }
                report({HeadsetStatus::State::Waiting, failure.what()});
            }
        }
        report({});
    }
}

void Headset::visit() {
    // It outlives the runtime's objects, some of which are its textures.
    QOpenGLContext context;
    const xr::Runtime runtime;
    context.setShareContext(QOpenGLContext::globalShareContext());
    if (!context.create() || !context.makeCurrent(&surface_)) {
        throw xr::Failure(tr("A VR headset needs OpenGL, which does not start. Check the graphics driver."));
    }
    xr::Session session(runtime);
    const auto stopTracking = qScopeGuard([this] { tracking_->set(nullptr); });
    xr::Controllers controllers(runtime, session);
    context.makeCurrent(&surface_);
    xr::Layers layers(runtime, session);
    xr::Centre centre;
    FrameRate rate;

    while (isWantedAfter(session.isRunning() ? 0ms : kTimeBetweenEvents)) {
        const xr::Session::Events events = session.takeEvents();
        if (events.isLeft) {
            const std::lock_guard lock(mutex_);
            isWanted_ = false;
            emit left();
            return;
        }
        if (events.recentresAt) {
            centre.giveWayAt(*events.recentresAt);
        }
        if (!session.isRunning()) {
            tracking_->set(nullptr);
            report(
                {.state = HeadsetStatus::State::Waiting, .name = runtime.name(), .isWorn = session.isWorn()});
            continue;
        }
        const xr::Session::Frame frame = session.beginFrame();
        const std::optional<XrPosef> head = session.headAt(frame.shownAt);
        std::unique_lock lock(mutex_);
        const HeadsetContent content = content_;
        if (head && std::exchange(wantsCentre_, false)) {
            centre.moveTo(xr::orientationOf(head->orientation).value_or(Orientation()));
        }
        lock.unlock();
        tracking_->set(&session, centre);

        std::vector<const XrCompositionLayerBaseHeader*> drawn;
        if (frame.isSeen) {
            drawn =
                layers.draw(content, {frame.shownAt, clock_(session.clock().ours(frame.shownAt)),
                                      head.value_or(xr::poseOf({})),
                                      Orientation::fromAngles(content.yaw) * centre.turnAt(frame.shownAt)});
        }
        session.endFrame(frame, drawn);
        for (const HeadsetButton button : controllers.takePresses()) {
            emit pressed(button);
        }
        report({head ? HeadsetStatus::State::Tracking : HeadsetStatus::State::Waiting,
                {},
                runtime.name(),
                session.isWorn(),
                rate.afterOneMore(layers.showsSpheres())});
    }
}

} // namespace periphon
