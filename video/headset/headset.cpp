#include "video/headset/headset.h"

#include "engine/base/time_limit.h"
#include "engine/platform/memory.h"
#include "video/headset/xr_controllers.h"
#include "video/headset/xr_layers.h"
#include "video/headset/xr_platform.h"

#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QScopeGuard>

#include <condition_variable>

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr auto kTimeBetweenTries = 1000ms;
constexpr auto kTimeBetweenEvents = 20ms;

/// Frames per second, measured over each second.
class FrameRate {
public:
    int countFrame(bool isSphereLayer) {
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

/// NVIDIA's driver gives exactly the version that is asked for, so the window's 3.2 may be too old.
void startOpenGl(QOpenGLContext& context, QSurface& surface, const xr::Runtime& runtime) {
    QSurfaceFormat format = QSurfaceFormat::defaultFormat();
    const std::pair<int, int> needed = std::max(xr::oldestOpenGl(runtime), format.version());
    format.setVersion(needed.first, needed.second);
    context.setFormat(format);
    context.setShareContext(QOpenGLContext::globalShareContext());
    if (!context.create() || context.format().version() < needed || !context.makeCurrent(&surface)) {
        throw xr::Failure(Headset::tr("The VR headset needs OpenGL %1.%2, which does not start. Update the "
                                      "graphics driver.")
                              .arg(needed.first)
                              .arg(needed.second));
    }
}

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

/// Owned jointly with the headset's thread, which may outlive the Headset.
class Headset::Shared {
public:
    Shared(Headset& headset, std::function<PlayPosition(Clock::time_point)> clock)
        : owner(&headset), clock_(std::move(clock)), tracking_(headset.tracking_) {}

    void run();

    QOffscreenSurface surface;
    std::mutex mutex; // for those below
    std::condition_variable wantedChanged;
    Headset* owner; ///< null once it is being destroyed
    bool isWanted = false;
    bool wantsCentre = false;
    HeadsetContent content;

private:
    /// Draws frames until the headset is no longer wanted. Throws xr::Failure.
    void runSession();
    /// False if the headset is no longer wanted, which also ends the wait.
    bool isWantedAfter(std::chrono::milliseconds time);
    void report(const HeadsetStatus& status);
    void withOwner(const std::function<void(Headset&)>& use);

    const std::function<PlayPosition(Clock::time_point)> clock_;
    const std::shared_ptr<Tracking> tracking_;
    HeadsetStatus reported_;
};

HeadsetSurvey Headset::survey() {
    try {
        return {true, xr::Runtime().name() + "."};
    } catch (const xr::Failure& failure) {
        return {failure.cause != xr::Failure::Cause::Other, failure.what()};
    }
}

Headset::Headset(std::function<PlayPosition(Clock::time_point)> clock)
    : tracking_(std::make_shared<Tracking>()), shared_(std::make_shared<Shared>(*this, std::move(clock))) {}

Headset::~Headset() {
    {
        const std::lock_guard lock(shared_->mutex);
        shared_->owner = nullptr;
    }
    setWanted(false);
    static TimeLimit ending(2s);
    if (thread_) { // the job keeps both alive for as long as the thread runs
        ending.run([thread = thread_, shared = shared_] { thread->wait(); });
    }
}

void Headset::setWanted(bool wanted) {
    {
        const std::lock_guard lock(shared_->mutex);
        shared_->isWanted = wanted;
    }
    shared_->wantedChanged.notify_one();
    if (wanted && !thread_) {
        shared_->surface.create();
        thread_.reset(QThread::create([&shared = *shared_] { shared.run(); }));
        thread_->setObjectName("headset");
        thread_->start();
    }
}

void Headset::show(HeadsetContent content) {
    const std::lock_guard lock(shared_->mutex);
    std::swap(shared_->content, content);
}

void Headset::recentre() {
    const std::lock_guard lock(shared_->mutex);
    shared_->wantsCentre = true;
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

bool Headset::Shared::isWantedAfter(std::chrono::milliseconds time) {
    std::unique_lock lock(mutex);
    return time > 0ms ? !wantedChanged.wait_for(lock, time, [this] { return !isWanted; }) : isWanted;
}

void Headset::Shared::withOwner(const std::function<void(Headset&)>& use) {
    const std::lock_guard lock(mutex);
    if (owner != nullptr) {
        use(*owner);
    }
}

void Headset::Shared::report(const HeadsetStatus& status) {
    if (std::exchange(reported_, status) != status) {
        withOwner([&](Headset& headset) { emit headset.changed(status); });
    }
}

void Headset::Shared::run() {
    for (;;) {
        {
            std::unique_lock lock(mutex);
            wantedChanged.wait(lock, [this] { return isWanted || owner == nullptr; });
            if (owner == nullptr) {
                return;
            }
        }
        report({HeadsetStatus::State::Waiting});
        for (auto pause = 0ms; isWantedAfter(pause); pause = kTimeBetweenTries) {
            try {
                runSession();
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

void Headset::Shared::runSession() {
    // The context must outlive the runtime's objects, which hold textures of it.
    QOpenGLContext context;
    const xr::Runtime runtime;
    startOpenGl(context, surface, runtime);
    xr::Session session(runtime);
    const auto stopTracking = qScopeGuard([this] { tracking_->set(nullptr); });
    xr::Controllers controllers(runtime, session);
    session.restoreContext();
    xr::Layers layers(runtime, session);
    xr::Centre centre;
    FrameRate rate;

    while (isWantedAfter(session.isRunning() ? 0ms : kTimeBetweenEvents)) {
        const xr::Session::Events events = session.takeEvents();
        if (events.userQuit) {
            withOwner([this](Headset& headset) {
                isWanted = false;
                emit headset.left();
            });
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
        std::unique_lock lock(mutex);
        const HeadsetContent shown = content;
        const PlayPosition position =
            owner != nullptr ? clock_(session.clock().ours(frame.shownAt)) : PlayPosition();
        if (head && std::exchange(wantsCentre, false)) {
            centre.moveTo(xr::orientationOf(head->orientation).value_or(Orientation()));
        }
        lock.unlock();
        tracking_->set(&session, centre);

        std::vector<const XrCompositionLayerBaseHeader*> drawn;
        if (frame.shouldRender) {
            drawn = layers.draw(shown, {frame.shownAt, position, head.value_or(xr::poseOf({})),
                                        Orientation::fromAngles(shown.yaw) * centre.turnAt(frame.shownAt)});
        }
        session.endFrame(frame, drawn);
        for (const HeadsetButton button : controllers.takePresses()) {
            withOwner([=](Headset& headset) { emit headset.pressed(button); });
        }
        report({head ? HeadsetStatus::State::Tracking : HeadsetStatus::State::Waiting,
                {},
                runtime.name(),
                session.isWorn(),
                rate.countFrame(layers.showsSpheres())});
    }
}

} // namespace periphon
