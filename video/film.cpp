#include "video/film.h"

#include "video/graphics_survey.h"
#include "video/mpv_stepper.h"

#include <QOpenGLContext>
#include <QOpenGLExtraFunctions>
#include <QOpenGLFramebufferObject>

#include <bit>

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kFramesAhead = 3;
constexpr double kLateEnoughToJumpSeconds = 1;
constexpr auto kLongestFreeze = 150ms;
constexpr auto kSettleBeforeSharpening = 400ms;
// Converting a frame in software costs in proportion to the texture, and this much fits two cores.
constexpr int kModestWidth = 2048;

QOpenGLExtraFunctions& gl() {
    return *QOpenGLContext::currentContext()->extraFunctions();
}

} // namespace

Film::Film(PictureInfo picture, double startSeconds, std::function<PlayPosition()> clock,
           std::optional<Conversion> conversion)
    : picture_(std::move(picture)), clock_(std::move(clock)), mapping_(FrameMapping::of(picture_)),
      seekRequest_(PlayPosition{startSeconds}),
      thread_(QThread::create([this, conversion] { run(conversion); })) {
    surface_.create();
    thread_->setObjectName("film");
    thread_->start();
}

Film::~Film() {
    stop();
    thread_->wait();
}

void Film::stop() {
    {
        const std::lock_guard lock(mutex_);
        stopping_ = true;
    }
    changed_.notify_one();
}

bool Film::isDue(const Frame& frame, const PlayPosition& position) {
    return frame.followsSeek || frame.position.lap < position.lap ||
           (frame.position.lap == position.lap &&
            frame.position.seconds <= position.seconds + kTimestampRoundingSeconds);
}

bool Film::hasChanged(const PlayPosition& position) {
    const std::lock_guard lock(mutex_);
    const bool settled = !playing_ && ready_ && Clock::now() - demandChangedAt_ > kSettleBeforeSharpening;
    if (sceneIsNew_ || (!queue_.empty() && isDue(queue_.front(), position))) {
        return true;
    }
    if (settled && shown_.target != nullptr && shown_.target->width() < wantedWidth()) {
        requestSeek(position);
    }
    return false;
}

Scene Film::sceneAt(const PlayPosition& position) {
    const std::lock_guard lock(mutex_);
    while (!queue_.empty() && isDue(queue_.front(), position)) {
        if (shown_.target != nullptr) {
            spare_.push_back(shown_);
        }
        shown_ = queue_.front();
        queue_.pop_front();
    }
    sceneIsNew_ = false;
    return shown_.target != nullptr ? Scene{.texture = shown_.target->texture(),
                                            .mapping = mapping_,
                                            .textureSize = shown_.target->size(),
                                            .isHasty = softwareGl_ && playing_,
                                            .written = shown_.written}
                                    : Scene();
}

void Film::setMapping(const FrameMapping& mapping) {
    const std::lock_guard lock(mutex_);
    mapping_ = mapping;
    sceneIsNew_ = true;
}

// The film's context must not draw into a texture that the view's is still reading.
void Film::sceneWasDrawn() {
    const std::lock_guard lock(mutex_);
    if (shown_.target != nullptr) {
        gl().glDeleteSync(shown_.lastDrawn);
        shown_.lastDrawn = gl().glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        gl().glFlush();
    }
}

void Film::sceneWasShown() {
    changed_.notify_one();
}

void Film::seek(const PlayPosition& position) {
    const std::lock_guard lock(mutex_);
    demandChangedAt_ = Clock::now();
    const bool alreadyDecoded =
        ready_ && shown_.target != nullptr && !queue_.empty() && !queue_.front().followsSeek &&
        shown_.position.lap == position.lap && queue_.back().position.lap == position.lap &&
        shown_.position.seconds <= position.seconds + kTimestampRoundingSeconds &&
        position.seconds <= queue_.back().position.seconds + kTimestampRoundingSeconds;
    if (!alreadyDecoded && !picture_.isStill) {
        requestSeek(position);
    }
}

void Film::requestSeek(const PlayPosition& position) {
    seekRequest_ = position;
    ready_ = false;
    std::erase_if(queue_, [this](const Frame& frame) {
        // While scrubbing, the frame of the last seek is better than none.
        if (!frame.followsSeek) {
            spare_.push_back(frame);
        }
        return !frame.followsSeek;
    });
    changed_.notify_one();
}

bool Film::isReady() const {
    const std::lock_guard lock(mutex_);
    return ready_ || !problem_.isEmpty();
}

bool Film::hasCaughtUp(const PlayPosition& position) const {
    const std::lock_guard lock(mutex_);
    return !problem_.isEmpty() ||
           (ready_ && (picture_.isStill || (!queue_.empty() && !isDue(queue_.back(), position))));
}

double Film::secondsBehind(const PlayPosition& position) const {
    const std::lock_guard lock(mutex_);
    return secondsBetween(queue_.empty() ? shown_.position : queue_.back().position, position);
}

void Film::setDemand(int pixelsRound, bool playing) {
    const std::lock_guard lock(mutex_);
    playing = playing && !picture_.isStill;
    if (pixelsRound != pixelsRound_ || playing != playing_) {
        demandChangedAt_ = Clock::now();
    }
    sceneIsNew_ = sceneIsNew_ || playing != playing_;
    pixelsRound_ = pixelsRound;
    playing_ = playing;
}

QString Film::problem() const {
    const std::lock_guard lock(mutex_);
    return problem_;
}

int Film::wantedWidth() const {
    const int useful =
        softwareGl_ && playing_
            ? 0
            : static_cast<int>(std::bit_ceil(static_cast<unsigned>(pixelsRound_ * mapping_.widthPerRound)));
    const int fitting = static_cast<int>(std::int64_t{largestTexture_} * picture_.width /
                                         std::max(picture_.width, picture_.height));
    return std::min({std::max(useful, kModestWidth), picture_.width, fitting});
}

void Film::run(std::optional<Conversion> conversion) {
    QOpenGLContext context;
    context.setShareContext(QOpenGLContext::globalShareContext());
    std::unique_lock lock(mutex_, std::defer_lock);
    try {
        if (!context.create() || !context.makeCurrent(&surface_)) {
            throw InputError(
                "The picture cannot be shown, because OpenGL does not start. Check the graphics driver.");
        }
        lock.lock();
        softwareGl_ = isSoftwareGl();
        gl().glGetIntegerv(GL_MAX_TEXTURE_SIZE, &largestTexture_);
        lock.unlock();
        // To convert a frame with OpenGL, libmpv must first fit it into a texture whole.
        const bool tooLarge = std::max(picture_.width, picture_.height) > largestTexture_;
        MpvStepper stepper(
            picture_,
            tooLarge ? Conversion::Processor
                     : conversion.value_or(softwareGl_ ? Conversion::Processor : Conversion::OpenGl),
            stopping_);
        decode(stepper);
        lock.lock();
    } catch (const InputError& error) {
        lock.lock();
        problem_ = QString::fromStdString(error.what());
        changed_.wait(lock, [this] { return stopping_.load(); }); // the last frame stays on view
    }
    spare_.push_back(shown_);
    spare_.insert(spare_.end(), queue_.begin(), queue_.end());
    for (const Frame& frame : spare_) {
        if (frame.written != nullptr) { // or there may be no context
            gl().glDeleteSync(frame.lastDrawn);
            gl().glDeleteSync(frame.written);
        }
    }
    targets_.clear();
}

void Film::decode(MpvStepper& stepper) {
    std::optional<double> firstFrame = stepper.open();
    std::optional<PlayPosition> reached;
    Clock::time_point publishedAt;
    bool leftOut = false;
    for (;;) {
        std::unique_lock lock(mutex_);
        changed_.wait(lock,
                      [&] { return stopping_ || seekRequest_ || (reached && queue_.size() < kFramesAhead); });
        if (stopping_) {
            return;
        }
        const std::optional<PlayPosition> request = std::exchange(seekRequest_, std::nullopt);
        lock.unlock();

        if (picture_.isStill) {
            publish(stepper, {}, true);
            continue;
        }
        if (request) {
            const bool thereAlready = firstFrame && request->seconds <= *firstFrame;
            const std::optional<double> seconds =
                thereAlready ? firstFrame : timedSeek(stepper, request->seconds);
            firstFrame.reset();
            reached = PlayPosition{seconds.value_or(request->seconds), request->lap};
        } else {
            reached = advance(stepper, *reached, leftOut);
        }
        leftOut = reached && !request && secondsLate(*reached) >= 1 / picture_.frameRate &&
                  Clock::now() - publishedAt < kLongestFreeze;
        if (reached && !leftOut) {
            publish(stepper, *reached, request.has_value());
            publishedAt = Clock::now();
        }
    }
}

std::optional<PlayPosition> Film::advance(MpvStepper& stepper, const PlayPosition& from, bool leftOut) {
    const PlayPosition now = clock_();
    const bool hasMore = now.lap > from.lap || now.seconds + jumpLeadSeconds_ < picture_.duration;
    // While it is late by no more than a seek takes, another would gain nothing.
    if (hasMore && secondsLate(from) > kLateEnoughToJumpSeconds + seekCostSeconds_) {
        const std::optional<double> seconds = timedSeek(stepper, now.seconds + jumpLeadSeconds_);
        jumpLeadSeconds_ = seekCostSeconds_;
        // If that got no further, the film is cut short, or holds this frame for long.
        if (seconds && (now.lap > from.lap || *seconds > from.seconds)) {
            return PlayPosition{*seconds, now.lap};
        }
    }
    if (const std::optional<double> seconds = stepper.step()) {
        return PlayPosition{*seconds, from.lap};
    }
    if (leftOut) {
        publish(stepper, from, false); // however late, the last frame is the one that stays
    }
    // The start of the next lap is made ready whether or not it will be wanted.
    const std::optional<double> seconds = stepper.seek(0);
    return seconds ? std::optional(PlayPosition{*seconds, std::max(from.lap + 1, now.lap)}) : std::nullopt;
}

std::optional<double> Film::timedSeek(MpvStepper& stepper, double seconds) {
    const Clock::time_point start = Clock::now();
    const std::optional<double> reached = stepper.seek(seconds);
    seekCostSeconds_ = Seconds(Clock::now() - start).count();
    return reached;
}

double Film::secondsLate(const PlayPosition& frame) const {
    return secondsBetween(frame, clock_());
}

double Film::secondsBetween(const PlayPosition& frame, const PlayPosition& now) const {
    if (now.lap < frame.lap) {
        return 0;
    }
    return (now.lap - frame.lap) * picture_.duration + now.seconds - frame.seconds;
}

void Film::publish(MpvStepper& stepper, const PlayPosition& position, bool followsSeek) {
    std::unique_lock lock(mutex_);
    Frame frame;
    if (!spare_.empty()) {
        frame = spare_.back();
        spare_.pop_back();
    }
    const int width = wantedWidth();
    lock.unlock();

    if (frame.lastDrawn != nullptr) {
        gl().glWaitSync(frame.lastDrawn, 0, GL_TIMEOUT_IGNORED);
        gl().glDeleteSync(frame.lastDrawn);
    }
    if (frame.target == nullptr || frame.target->width() != width) {
        std::erase_if(targets_, [&](const auto& target) { return target.get() == frame.target; });
        const int height =
            std::max(1, static_cast<int>(std::int64_t{picture_.height} * width / picture_.width));
        frame.target = targets_.emplace_back(std::make_unique<QOpenGLFramebufferObject>(width, height)).get();
    }
    stepper.render(*frame.target);
    gl().glDeleteSync(frame.written);
    // A fence, since in software glFinish waits for the view's painting too.
    frame = {frame.target, position, followsSeek, nullptr,
             gl().glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0)};
    gl().glFlush();

    lock.lock();
    if (followsSeek) {
        spare_.insert(spare_.end(), queue_.begin(), queue_.end());
        queue_.clear();
        ready_ = !seekRequest_;
    }
    if (followsSeek || !seekRequest_) {
        queue_.push_back(frame);
    } else {
        spare_.push_back(frame);
    }
}

} // namespace periphon
