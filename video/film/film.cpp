#include "video/film/film.h"

#include "video/film/film_decoder.h"

#include <QOpenGLContext>
#include <QOpenGLExtraFunctions>
#include <QOpenGLFramebufferObject>

namespace periphon {
namespace {

/// A paused film is decoded again into a larger texture once the view has been unchanged for this long.
constexpr std::chrono::milliseconds kSettleBeforeSharpening(400);

bool isDue(const FilmFrame& frame, const PlayPosition& position) {
    return frame.followsSeek || frame.position.lap < position.lap ||
           (frame.position.lap == position.lap &&
            frame.position.seconds <= position.seconds + kTimestampRoundingSeconds);
}

} // namespace

Film::Film(PictureInfo picture, double startSeconds, std::function<PlayPosition()> clock,
           Conversion conversion)
    : queue_{std::move(picture)}, thread_(QThread::create([this, clock = std::move(clock), conversion] {
          decodeFilm(queue_, clock, surface_, conversion);
      })) {
    queue_.mapping = FrameMapping::of(queue_.picture);
    queue_.seekRequest = PlayPosition{startSeconds};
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
        const std::lock_guard lock(queue_.mutex);
        queue_.stopping = true;
    }
    queue_.changed.notify_one();
}

bool Film::decodesAlike(const PictureInfo& other) const {
    const PictureInfo& own = queue_.picture;
    return own.matrix == other.matrix && own.secondFile == other.secondFile;
}

bool Film::hasChanged(const PlayPosition& position) {
    const std::lock_guard lock(queue_.mutex);
    const bool settled =
        !queue_.playing && queue_.ready && Clock::now() - demandChangedAt_ > kSettleBeforeSharpening;
    if (sceneIsNew_ || (!queue_.frames.empty() && isDue(queue_.frames.front(), position))) {
        return true;
    }
    if (settled && queue_.shown.target != nullptr && queue_.shown.target->width() < queue_.wantedWidth()) {
        queue_.requestSeek(position);
    }
    return false;
}

Scene Film::sceneAt(const PlayPosition& position) {
    const std::lock_guard lock(queue_.mutex);
    for (int taken = 0; !queue_.frames.empty() && isDue(queue_.frames.front(), position); ++taken) {
        ++(taken == 0 || !queue_.playing ? queue_.statistics.framesShown : queue_.statistics.framesDropped);
        queue_.retire(std::exchange(queue_.shown, queue_.frames.front()));
        queue_.frames.pop_front();
    }
    sceneIsNew_ = false;
    const FilmFrame& frame = queue_.shown;
    if (!frame.exists()) {
        return {};
    }
    return {.texture = frame.planes ? 0 : frame.target->texture(),
            .mapping = queue_.mapping,
            .textureSize = frame.planes ? QSize() : frame.target->size(),
            .useFastFiltering = queue_.playing && (frame.planes || queue_.softwareGl),
            .written = frame.written,
            .planes = frame.planes,
            .textureColour = frame.colour,
            .textureSerial = frame.serial,
            .framesPerSecond = queue_.picture.frameRate};
}

void Film::setMapping(const FrameMapping& mapping) {
    const std::lock_guard lock(queue_.mutex);
    queue_.mapping = mapping;
    sceneIsNew_ = true;
}

// The film's context must not draw into a texture that the view's is still reading.
void Film::sceneWasDrawn() {
    const std::lock_guard lock(queue_.mutex);
    if (queue_.shown.target != nullptr) {
        QOpenGLExtraFunctions& gl = *QOpenGLContext::currentContext()->extraFunctions();
        if (queue_.shown.lastDrawn != nullptr) { // a headset may have drawn too; the new fence covers both
            gl.glWaitSync(queue_.shown.lastDrawn, 0, GL_TIMEOUT_IGNORED);
        }
        gl.glDeleteSync(queue_.shown.lastDrawn);
        queue_.shown.lastDrawn = gl.glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        gl.glFlush();
    }
}

void Film::sceneWasShown() {
    queue_.changed.notify_one();
}

void Film::seek(const PlayPosition& position) {
    const std::lock_guard lock(queue_.mutex);
    demandChangedAt_ = Clock::now();
    const bool alreadyDecoded =
        queue_.ready && queue_.shown.exists() && !queue_.frames.empty() &&
        !queue_.frames.front().followsSeek && queue_.shown.position.lap == position.lap &&
        queue_.frames.back().position.lap == position.lap &&
        queue_.shown.position.seconds <= position.seconds + kTimestampRoundingSeconds &&
        position.seconds <= queue_.frames.back().position.seconds + kTimestampRoundingSeconds;
    if (!alreadyDecoded && !queue_.picture.isStill) {
        queue_.requestSeek(position);
    }
}

bool Film::isReady() const {
    const std::lock_guard lock(queue_.mutex);
    return queue_.ready || !queue_.problem.isEmpty();
}

bool Film::hasCaughtUp(const PlayPosition& position) const {
    const std::lock_guard lock(queue_.mutex);
    return !queue_.problem.isEmpty() ||
           (queue_.ready &&
            (queue_.picture.isStill || (!queue_.frames.empty() && !isDue(queue_.frames.back(), position))));
}

double Film::secondsBehind(const PlayPosition& position) const {
    const std::lock_guard lock(queue_.mutex);
    return queue_.secondsLate(queue_.frames.empty() ? queue_.shown.position : queue_.frames.back().position,
                              position);
}

void Film::setDemand(int horizonPixels, bool playing) {
    const std::lock_guard lock(queue_.mutex);
    playing = playing && !queue_.picture.isStill;
    if (horizonPixels != queue_.horizonPixels || playing != queue_.playing) {
        demandChangedAt_ = Clock::now();
    }
    sceneIsNew_ = sceneIsNew_ || playing != queue_.playing;
    queue_.horizonPixels = horizonPixels;
    queue_.playing = playing;
}

QString Film::problem() const {
    const std::lock_guard lock(queue_.mutex);
    return queue_.problem;
}

std::optional<FilmStatistics> Film::statistics() const {
    const std::lock_guard lock(queue_.mutex);
    return queue_.shown.exists() ? std::optional(queue_.statistics) : std::nullopt;
}

} // namespace periphon
