#pragma once

#include "video/picture/picture.h"

#include <functional>
#include <memory>
#include <mutex>

namespace periphon {

/// A picture that a headset's thread may draw too. Whichever thread draws first advances the picture, and the
/// other is told of the change.
class SharedPicture final : public Picture {
public:
    explicit SharedPicture(std::shared_ptr<Picture> picture) : picture_(std::move(picture)) {}

    /// Goes over to a new film at the same place; see `ReplacedPicture`.
    void replaceWith(std::shared_ptr<Picture> next);

    bool hasChanged(const PlayPosition& position) override;
    Scene sceneAt(const PlayPosition& position) override;
    void sceneWasDrawn() override;
    void sceneWasShown() override;
    void setMapping(const FrameMapping& mapping) override { locked()->setMapping(mapping); }
    void seek(const PlayPosition& position) override { locked()->seek(position); }
    bool isReady() const override { return locked()->isReady(); }
    bool hasCaughtUp(const PlayPosition& position) const override { return locked()->hasCaughtUp(position); }
    double secondsBehind(const PlayPosition& position) const override {
        return locked()->secondsBehind(position);
    }
    void setDemand(int horizonPixels, bool playing) override;
    QString problem() const override { return locked()->problem(); }
    std::optional<FilmStatistics> statistics() const override { return locked()->statistics(); }

    /// This and the next two are for the headset's thread. Pass 0 once the headset stops drawing.
    void setHeadsetDemand(int horizonPixels);
    bool hasChangedForHeadset(const PlayPosition& position);
    /// False, with nothing drawn, if the window holds the frame's texture for too long.
    bool drawForHeadset(const PlayPosition& position, const std::function<void(const Scene&)>& draw);

private:
    /// Holds the mutex for the length of one call to the picture.
    struct Locked {
        std::lock_guard<std::mutex> lock;
        Picture& picture;
        Picture* operator->() const { return &picture; }
    };
    Locked locked() const { return {std::lock_guard(mutex_), *picture_}; }

    Scene takeScene(const PlayPosition& position, bool& isNewToTaker, bool& isNewToOther);

    /// Held while a texture is drawn from, since advancing returns that texture to the decoder.
    std::timed_mutex texture_;
    std::unique_lock<std::timed_mutex> windowTextureLock_;

    mutable std::mutex mutex_;
    std::shared_ptr<Picture> picture_;
    int headsetDemand_ = 0;
    std::uint64_t takenSerial_ = 0;
    bool isNewToWindow_ = false;
    bool isNewToHeadset_ = true;
};

} // namespace periphon
