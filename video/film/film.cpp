#include "video/film/film.h"

#include "video/film/graphics_survey.h"
#include "video/film/mpv_stepper.h"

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
constexpr auto kPatienceWithCard = 1s;
constexpr auto kSettleBeforeSharpening = 400ms;
// Converting a frame in software costs in proportion to the texture, and this much fits two cores.
constexpr int kModestWidth = 2048;

/// This libmpv does not upload its planes as `PlaneTap` expects.
struct PlanesUnavailable {};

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
    for (int taken = 0; !queue_.empty() && isDue(queue_.front(), position); ++taken) {
        ++(taken == 0 || !playing_ ? statistics_.framesShown : statistics_.framesDropped);
        retire(std::exchange(shown_, queue_.front()));
        queue_.pop_front();
    }
    sceneIsNew_ = false;
    if (shown_.planes) {
        return {.mapping = mapping_,
                .useFastFiltering = playing_,
                .planes = shown_.planes,
                .framesPerSecond = picture_.frameRate};
    }
    return shown_.target != nullptr ? Scene{.texture = shown_.target->texture(),
                                            .mapping = mapping_,
                                            .textureSize = shown_.target->size(),
                                            .useFastFiltering = softwareGl_ && playing_,
                                            .written = shown_.written,
                                            .textureColour = shown_.colour,
                                            .textureSerial = shown_.serial,
                                            .framesPerSecond = picture_.frameRate}
                                    : Scene();
}

void Film::retire(const Frame& frame) {
    if (frame.target != nullptr) {
        spare_.push_back(frame);
    }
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
        if (shown_.lastDrawn != nullptr) { // it may be a headset's, and the new fence stands for both
            gl().glWaitSync(shown_.lastDrawn, 0, GL_TIMEOUT_IGNORED);
        }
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
        ready_ && shown_.exists() && !queue_.empty() && !queue_.front().followsSeek &&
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
            retire(frame);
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

std::optional<FilmStatistics> Film::statistics() const {
    const std::lock_guard lock(mutex_);
    return shown_.exists() ? std::optional(statistics_) : std::nullopt;
}

void Film::countDropped(int frames) {
    const std::lock_guard lock(mutex_);
    statistics_.framesDropped += playing_ ? std::max(frames, 0) : 0;
}

int Film::wantedWidth() const {
    // libmpv's one bilinear pass can halve a frame, but would alias if it went further.
    if (statistics_.conversion == Conversion::OpenGl) {
        return 2 * pixelsRound_ * mapping_.widthPerRound <= picture_.width && picture_.width > kModestWidth
                   ? picture_.width / 2
                   : picture_.width;
    }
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
        const Conversion wanted =
            conversion.value_or(softwareGl_ ? Conversion::Processor : Conversion::OpenGl);
        // To convert a frame with OpenGL, libmpv must first fit it into a texture whole.
        const bool tooLarge = std::max(picture_.width, picture_.height) > largestTexture_;
        try {
            decodeWith(tooLarge && wanted == Conversion::OpenGl ? Conversion::Processor : wanted);
        } catch (const PlanesUnavailable&) {
            const PlayPosition now = clock_();
            lock.lock();
            requestSeek(now);
            lock.unlock();
            decodeWith(Conversion::Processor);
        }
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

void Film::decodeWith(Conversion conversion) {
    {
        const std::lock_guard lock(mutex_);
        statistics_.conversion = conversion;
    }
    MpvStepper stepper(picture_, conversion, stopping_, MpvStepper::Tones::AsCoded);
    decode(stepper);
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
        countDropped(leftOut ? 1 : 0);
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
            const PlayPosition reached{*seconds, now.lap};
            countDropped(static_cast<int>(std::lround(secondsBetween(from, reached) * picture_.frameRate)) -
                         1);
            return reached;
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

Film::Frame Film::intoTexture(MpvStepper& stepper) {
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
        QOpenGLFramebufferObjectFormat format;
        if (statistics_.conversion == Conversion::OpenGl) { // ten bits take no more room than eight
            format.setInternalTextureFormat(GL_RGB10_A2);
        }
        frame.target =
            targets_.emplace_back(std::make_unique<QOpenGLFramebufferObject>(width, height, format)).get();
    }
    const ColourCoding colour = picture_.hasHighDynamicRange ? stepper.colour() : ColourCoding();
    // libmpv copies each of NVDEC's frames into the same textures, and does not wait for OpenGL to have read
    // the last one from them.
    if (lastWritten_ != nullptr && statistics_.conversion == Conversion::OpenGl) {
        gl().glClientWaitSync(lastWritten_, 0, std::chrono::nanoseconds(kPatienceWithCard).count());
    }
    stepper.render(*frame.target);
    gl().glDeleteSync(frame.written);
    // A fence, since in software glFinish waits for the view's painting too.
    frame = {.target = frame.target,
             .written = gl().glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0),
             .serial = ++texturesWritten_,
             .colour = colour};
    lastWritten_ = frame.written;
    gl().glFlush();
    return frame;
}

void Film::publish(MpvStepper& stepper, const PlayPosition& position, bool followsSeek) {
    Frame frame = statistics_.conversion == Conversion::InView ? Frame{.planes = stepper.planes()}
                                                               : intoTexture(stepper);
    if (!frame.exists() && !stopping_) {
        throw PlanesUnavailable();
    }
    frame.position = position;
    frame.followsSeek = followsSeek;
    // libmpv may give up on a hardware decoder at any time.
    const std::optional<std::string> decoder =
        followsSeek ? std::optional(stepper.hardwareDecoder()) : std::nullopt;

    const std::lock_guard lock(mutex_);
    statistics_.hardwareDecoder = decoder ? QString::fromStdString(*decoder) : statistics_.hardwareDecoder;
    if (followsSeek) {
        std::ranges::for_each(queue_, [this](const Frame& old) { retire(old); });
        queue_.clear();
        ready_ = !seekRequest_;
    }
    if (followsSeek || !seekRequest_) {
        queue_.push_back(frame);
    } else {
        retire(frame);
    }
}

} // namespace periphon
