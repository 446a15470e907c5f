#pragma once

#include "video/picture/picture.h"

#include <QDeadlineTimer>

#include <cmath>
#include <memory>

namespace periphon {

/// A film that replaces another at the same place. To get there it must decode from its last key frame, which
/// can take seconds; meanwhile the old one stays on view, and so the sound need not wait.
class ReplacedPicture final : public Picture {
public:
    ReplacedPicture(std::shared_ptr<Picture> old, std::shared_ptr<Picture> next)
        : old_(std::move(old)), next_(std::move(next)) {}

    bool hasChanged(const PlayPosition& position) override;
    Scene sceneAt(const PlayPosition& position) override;
    void sceneWasDrawn() override;
    void sceneWasShown() override;
    void setMapping(const FrameMapping& mapping) override { next_->setMapping(mapping); }
    void seek(const PlayPosition& position) override;
    bool isReady() const override { return next_->isReady() || (showsOld_ && old_->isReady()); }
    bool hasCaughtUp(const PlayPosition& position) const override { return next_->hasCaughtUp(position); }
    double secondsBehind(const PlayPosition& position) const override {
        return next_->secondsBehind(position);
    }
    void setDemand(int horizonPixels, bool playing) override;
    QString problem() const override { return next_->problem(); }
    std::optional<FilmStatistics> statistics() const override { return next_->statistics(); }

private:
    /// The old film is dropped unless the new one gains this much on the clock within each timeout. A slow
    /// decoder may never catch up, and the user must not mistake the old cut for the new one.
    static constexpr double kLeastGainSeconds = 0.25;
    static constexpr std::chrono::seconds kTimeout{3};

    std::shared_ptr<Picture> old_;
    std::shared_ptr<Picture> next_;
    bool showsOld_ = true;
    double leastBehindSeconds_ = INFINITY;
    QDeadlineTimer deadline_{kTimeout};
};

} // namespace periphon
