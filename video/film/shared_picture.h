#pragma once

#include "video/picture/picture.h"

#include <functional>
#include <memory>
#include <mutex>

namespace periphon {

/// A picture that a headset's thread may draw too. Whichever of the two comes first moves it on, and the
/// other is told that it has changed.
class SharedPicture final : public Picture {
public:
    explicit SharedPicture(std::shared_ptr<Picture> picture) : picture_(std::move(picture)) {}

    /// Goes over to a new film at the same place; see `ReplacedPicture`.
    void replaceWith(std::shared_ptr<Picture> next);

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

    /// The headset's thread, like all below. 0 once it no longer draws.
    void setHeadsetDemand(int pixelsRound);
    bool hasChangedForHeadset(const PlayPosition& position);
    /// False, with nothing drawn, if the window is slow over the frame's texture.
    bool drawForHeadset(const PlayPosition& position, const std::function<void(const Scene&)>& draw);

private:
    Scene takeScene(const PlayPosition& position, bool& isNewToTaker, bool& isNewToOther);

    /// Held while a texture is drawn from, since moving on gives it back to the film.
    std::timed_mutex texture_;
    std::unique_lock<std::timed_mutex> windowsHold_;

    mutable std::mutex mutex_;
    std::shared_ptr<Picture> picture_;
    int headsetDemand_ = 0;
    std::uint64_t takenSerial_ = 0;
    bool isNewToWindow_ = false;
    bool isNewToHeadset_ = true;
};

} // namespace periphon
