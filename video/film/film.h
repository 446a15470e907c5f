#pragma once

#include "video/film/frame_queue.h"

#include <QOffscreenSurface>
#include <QThread>

#include <functional>

namespace periphon {

/// A video or a photograph, as the window sees it. A thread (film_decoder.h) decodes a few frames ahead,
/// and the view takes the frame that is due by the sound's clock. Picture and sound therefore cannot drift
/// apart; when decoding falls behind, frames are left out.
class Film final : public Picture {
public:
    /// `clock` is called from the film's thread. The application must share its GL contexts.
    /// If `conversion` is not possible, the film uses `Conversion::MpvSoftware`, and its statistics say why.
    Film(PictureInfo picture, double startSeconds, std::function<PlayPosition()> clock,
         Conversion conversion);
    /// Waits for the film's thread.
    ~Film() override;

    /// Asks that thread to end, and does not wait. Nothing may be drawn from the film afterwards.
    void stop();
    bool hasStopped() const { return thread_->isFinished(); }

    /// Whether `other`, a picture of the same file, differs from this film's only in its mapping.
    bool decodesAlike(const PictureInfo& other) const;

    bool hasChanged(const PlayPosition& position) override;
    Scene sceneAt(const PlayPosition& position) override;
    void sceneWasDrawn() override;
    void sceneWasShown() override;
    void setMapping(const FrameMapping& mapping) override;
    void seek(const PlayPosition& position) override;
    bool isReady() const override;
    bool hasCaughtUp(const PlayPosition& position) const override;
    double secondsBehind(const PlayPosition& position) const override;
    void setDemand(int horizonPixels, bool playing) override;
    QString problem() const override;
    std::optional<FilmStatistics> statistics() const override;

private:
    FrameQueue queue_;
    QOffscreenSurface surface_;
    Clock::time_point demandChangedAt_; // guarded by the queue's mutex, like the next
    bool sceneIsNew_ = false;
    std::unique_ptr<QThread> thread_;
};

} // namespace periphon
