#include "video/film/film_decoder.h"

#include "video/film/graphics_survey.h"
#include "video/film/mpv_stepper.h"

#include <QOpenGLContext>
#include <QOpenGLExtraFunctions>
#include <QOpenGLFramebufferObject>

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kFramesAhead = 3;
constexpr double kLateEnoughToJumpSeconds = 1;
constexpr auto kLongestFreeze = 150ms;
constexpr auto kFenceTimeout = 1s;

/// This libmpv does not upload its planes as `PlaneTap` expects.
struct PlanesUnavailable {};

QOpenGLExtraFunctions& gl() {
    return *QOpenGLContext::currentContext()->extraFunctions();
}

using Targets = std::vector<std::unique_ptr<QOpenGLFramebufferObject>>;

/// Decodes with one conversion. `targets` owns the frames' textures, which stay on view after an error.
class FilmDecoder {
public:
    FilmDecoder(FrameQueue& queue, const std::function<PlayPosition()>& clock, Targets& targets,
                Conversion conversion)
        : queue_(queue), clock_(clock), targets_(targets), conversion_(conversion),
          stepper_(queue.picture, conversion, queue.stopping) {}

    void run();

private:
    /// Steps to the next frame, or jumps if decoding is far behind the clock.
    std::optional<PlayPosition> advance(const PlayPosition& from, bool isDropped);
    std::optional<double> timedSeek(double seconds);
    void countDropped(int frames);
    FilmFrame intoTexture();
    void publish(const PlayPosition& position, bool followsSeek);

    FrameQueue& queue_;
    const std::function<PlayPosition()>& clock_;
    Targets& targets_;
    Conversion conversion_;
    MpvStepper stepper_;
    std::uint64_t texturesWritten_ = 0;
    GLsync lastWritten_ = nullptr; // a frame owns it
    double seekCostSeconds_ = 0;
    double jumpLeadSeconds_ = 0; // the cost of the last jump that was made to catch up
};

void FilmDecoder::run() {
    std::optional<double> firstFrame = stepper_.open();
    std::optional<PlayPosition> reached;
    Clock::time_point publishedAt;
    bool isDropped = false;
    for (;;) {
        std::unique_lock lock(queue_.mutex);
        queue_.changed.wait(lock, [&] {
            return queue_.stopping || queue_.seekRequest || (reached && queue_.frames.size() < kFramesAhead);
        });
        if (queue_.stopping) {
            return;
        }
        const std::optional<PlayPosition> request = std::exchange(queue_.seekRequest, std::nullopt);
        lock.unlock();

        if (queue_.picture.isStill) {
            publish({}, true);
            continue;
        }
        if (request) {
            const bool thereAlready = firstFrame && request->seconds <= *firstFrame;
            const std::optional<double> seconds = thereAlready ? firstFrame : timedSeek(request->seconds);
            firstFrame.reset();
            reached = PlayPosition{seconds.value_or(request->seconds), request->lap};
        } else {
            reached = advance(*reached, isDropped);
        }
        isDropped = reached && !request &&
                    queue_.secondsLate(*reached, clock_()) >= 1 / queue_.picture.frameRate &&
                    Clock::now() - publishedAt < kLongestFreeze;
        if (reached && !isDropped) {
            publish(*reached, request.has_value());
            publishedAt = Clock::now();
        }
        countDropped(isDropped ? 1 : 0);
    }
}

std::optional<PlayPosition> FilmDecoder::advance(const PlayPosition& from, bool isDropped) {
    const PlayPosition now = clock_();
    const bool hasMore = now.lap > from.lap || now.seconds + jumpLeadSeconds_ < queue_.picture.duration;
    // A jump helps only if decoding is later than a seek takes.
    if (hasMore && queue_.secondsLate(from, now) > kLateEnoughToJumpSeconds + seekCostSeconds_) {
        const std::optional<double> seconds = timedSeek(now.seconds + jumpLeadSeconds_);
        jumpLeadSeconds_ = seekCostSeconds_;
        // A jump gets no further if the file is truncated, or holds one frame for a long time.
        if (seconds && (now.lap > from.lap || *seconds > from.seconds)) {
            const PlayPosition reached{*seconds, now.lap};
            countDropped(
                static_cast<int>(std::lround(queue_.secondsLate(from, reached) * queue_.picture.frameRate)) -
                1);
            return reached;
        }
    }
    if (const std::optional<double> seconds = stepper_.step()) {
        return PlayPosition{*seconds, from.lap};
    }
    if (isDropped) {
        publish(from, false); // the last frame stays on view, so show it however late
    }
    // Decode the start of the next lap, in case the film loops.
    const std::optional<double> seconds = stepper_.seek(0);
    return seconds ? std::optional(PlayPosition{*seconds, std::max(from.lap + 1, now.lap)}) : std::nullopt;
}

std::optional<double> FilmDecoder::timedSeek(double seconds) {
    const Clock::time_point start = Clock::now();
    const std::optional<double> reached = stepper_.seek(seconds);
    seekCostSeconds_ = Seconds(Clock::now() - start).count();
    return reached;
}

void FilmDecoder::countDropped(int frames) {
    const std::lock_guard lock(queue_.mutex);
    queue_.statistics.framesDropped += queue_.playing ? std::max(frames, 0) : 0;
}

FilmFrame FilmDecoder::intoTexture() {
    std::unique_lock lock(queue_.mutex);
    FilmFrame frame;
    if (!queue_.spare.empty()) {
        frame = queue_.spare.back();
        queue_.spare.pop_back();
    }
    const int width = queue_.wantedWidth();
    lock.unlock();

    if (frame.lastDrawn != nullptr) {
        gl().glWaitSync(frame.lastDrawn, 0, GL_TIMEOUT_IGNORED);
        gl().glDeleteSync(frame.lastDrawn);
    }
    if (frame.target == nullptr || frame.target->width() != width) {
        std::erase_if(targets_, [&](const auto& target) { return target.get() == frame.target; });
        const int height =
            std::max(1, static_cast<int>(std::int64_t{queue_.picture.height} * width / queue_.picture.width));
        QOpenGLFramebufferObjectFormat format;
        if (conversion_ == Conversion::OpenGl) { // ten bits take no more room than eight
            format.setInternalTextureFormat(GL_RGB10_A2);
        }
        frame.target =
            targets_.emplace_back(std::make_unique<QOpenGLFramebufferObject>(width, height, format)).get();
    }
    const ColourCoding colour = queue_.picture.hasHighDynamicRange ? stepper_.colour() : ColourCoding();
    // libmpv copies each of NVDEC's frames into the same textures, and does not wait for OpenGL to have read
    // the last one from them.
    if (lastWritten_ != nullptr && conversion_ == Conversion::OpenGl) {
        gl().glClientWaitSync(lastWritten_, 0, std::chrono::nanoseconds(kFenceTimeout).count());
    }
    stepper_.render(*frame.target);
    gl().glDeleteSync(frame.written);
    // Use a fence: in software OpenGL, glFinish would wait for the view's painting too.
    frame = {.target = frame.target,
             .written = gl().glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0),
             .serial = ++texturesWritten_,
             .colour = colour};
    lastWritten_ = frame.written;
    gl().glFlush();
    return frame;
}

void FilmDecoder::publish(const PlayPosition& position, bool followsSeek) {
    FilmFrame frame =
        conversion_ == Conversion::InView ? FilmFrame{.planes = stepper_.planes()} : intoTexture();
    if (!frame.exists() && !queue_.stopping) {
        throw PlanesUnavailable();
    }
    frame.position = position;
    frame.followsSeek = followsSeek;
    // libmpv may give up on a hardware decoder at any time.
    const std::optional<std::string> decoder =
        followsSeek ? std::optional(stepper_.hardwareDecoder()) : std::nullopt;

    const std::lock_guard lock(queue_.mutex);
    queue_.statistics.hardwareDecoder =
        decoder ? QString::fromStdString(*decoder) : queue_.statistics.hardwareDecoder;
    if (followsSeek) {
        std::ranges::for_each(queue_.frames, [this](const FilmFrame& old) { queue_.retire(old); });
        queue_.frames.clear();
        queue_.ready = !queue_.seekRequest;
    }
    if (followsSeek || !queue_.seekRequest) {
        queue_.frames.push_back(frame);
    } else {
        queue_.retire(frame);
    }
}

} // namespace

void decodeFilm(FrameQueue& queue, const std::function<PlayPosition()>& clock, QSurface& surface,
                Conversion conversion) {
    QOpenGLContext context;
    context.setShareContext(QOpenGLContext::globalShareContext());
    Targets targets;
    std::unique_lock lock(queue.mutex, std::defer_lock);
    const auto decode = [&](const QString& fallbackWarning) {
        const Conversion used = fallbackWarning.isEmpty() ? conversion : Conversion::MpvSoftware;
        queue.statistics.conversion = used;
        queue.statistics.warning = fallbackWarning;
        lock.unlock();
        FilmDecoder(queue, clock, targets, used).run();
    };
    try {
        if (!context.create() || !context.makeCurrent(&surface)) {
            throw InputError(
                "The picture cannot be shown, because OpenGL does not start. Check the graphics driver.");
        }
        try {
            lock.lock();
            queue.softwareGl = isSoftwareGl();
            queue.largestTexture = largestTextureSide();
            decode(oversizeWarning(queue.picture, conversion));
        } catch (const PlanesUnavailable&) {
            const PlayPosition now = clock();
            lock.lock();
            queue.requestSeek(now);
            decode(planesUnavailableWarning());
        }
        lock.lock();
    } catch (const InputError& error) {
        lock.lock();
        queue.problem = QString::fromStdString(error.what());
        queue.changed.wait(lock, [&] { return queue.stopping.load(); }); // the last frame stays on view
    }
    queue.spare.push_back(queue.shown);
    queue.spare.insert(queue.spare.end(), queue.frames.begin(), queue.frames.end());
    for (const FilmFrame& frame : queue.spare) {
        if (frame.written != nullptr) { // with no fence, there may be no context either
            gl().glDeleteSync(frame.lastDrawn);
            gl().glDeleteSync(frame.written);
        }
    }
}

} // namespace periphon
