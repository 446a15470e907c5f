#pragma once

#include "engine/formats/info/media_info.h"
#include "video/picture/conversion.h"
#include "video/picture/picture.h"

#include <QOffscreenSurface>
#include <QThread>
#include <qopengl.h>

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>

class QOpenGLFramebufferObject;

namespace periphon {

class MpvStepper;

/// A video or a photograph. Its own thread decodes a few frames ahead, each marked with its time,
/// and the view takes whichever the sound's clock says is due. The two therefore cannot drift apart;
/// when decoding falls behind, frames are left out.
class Film final : public Picture {
public:
    /// `clock` is called from the film's thread. The application must share its GL contexts.
    /// Unless a conversion is named, it takes the faster of those that fill a texture; see `bestConversion`.
    Film(PictureInfo picture, double startSeconds, std::function<PlayPosition()> clock,
         std::optional<Conversion> conversion = {});
    /// Waits for the film's thread.
    ~Film() override;

    /// Asks that thread to end, and does not wait. Nothing may be drawn from the film afterwards.
    void stop();
    bool hasStopped() const { return thread_->isFinished(); }

    bool hasChanged(const PlayPosition& position) override;
    Scene sceneAt(const PlayPosition& position) override;
    void sceneWasDrawn() override;
    void sceneWasShown() override;
    void setMapping(const FrameMapping& mapping) override;
    void seek(const PlayPosition& position) override;
    bool isReady() const override;
    bool hasCaughtUp(const PlayPosition& position) const override;
    double secondsBehind(const PlayPosition& position) const override;
    void setDemand(int pixelsRound, bool playing) override;
    QString problem() const override;
    std::optional<FilmStatistics> statistics() const override;

private:
    struct Frame {
        QOpenGLFramebufferObject* target = nullptr;
        PlayPosition position;
        bool followsSeek = false; // shown at once, even if it is not yet due
        GLsync lastDrawn = nullptr;
        GLsync written = nullptr;
        std::uint64_t serial = 0;
        ColourCoding colour;
        std::optional<PlanarFrame> planes; // in place of all that concerns the target

        bool exists() const { return target != nullptr || planes; }
    };

    static bool isDue(const Frame& frame, const PlayPosition& position);
    void requestSeek(const PlayPosition& position);
    void retire(const Frame& frame);
    int wantedWidth() const;

    void run(std::optional<Conversion> conversion);
    void decodeWith(Conversion conversion);
    void decode(MpvStepper& stepper);
    std::optional<PlayPosition> advance(MpvStepper& stepper, const PlayPosition& from, bool leftOut);
    std::optional<double> timedSeek(MpvStepper& stepper, double seconds);
    double secondsBetween(const PlayPosition& frame, const PlayPosition& now) const;
    double secondsLate(const PlayPosition& frame) const;
    void publish(MpvStepper& stepper, const PlayPosition& position, bool followsSeek);
    Frame intoTexture(MpvStepper& stepper);
    void countDropped(int frames);

    const PictureInfo picture_;
    const std::function<PlayPosition()> clock_;
    QOffscreenSurface surface_;
    std::atomic<bool> stopping_ = false;
    Clock::time_point demandChangedAt_; // the window's thread's own

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    FrameMapping mapping_;
    bool sceneIsNew_ = false;
    Frame shown_;
    std::deque<Frame> queue_;
    std::vector<Frame> spare_;
    std::optional<PlayPosition> seekRequest_;
    bool ready_ = false;
    int pixelsRound_ = 0;
    bool playing_ = true;
    bool softwareGl_ = false;
    int largestTexture_ = 0;
    QString problem_;
    FilmStatistics statistics_;

    // The film's thread's own.
    std::vector<std::unique_ptr<QOpenGLFramebufferObject>> targets_;
    std::uint64_t texturesWritten_ = 0;
    GLsync lastWritten_ = nullptr; // a frame owns it
    double seekCostSeconds_ = 0;
    double jumpLeadSeconds_ = 0; // the cost of the last jump that was made to catch up
    std::unique_ptr<QThread> thread_;
};

} // namespace periphon
