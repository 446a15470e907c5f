#include "video/film/replaced_picture.h"

namespace periphon {

bool ReplacedPicture::hasChanged(const PlayPosition& position) {
    return next_->hasChanged(position) ||
           (showsOld_ && (old_->hasChanged(position) || next_->hasCaughtUp(position)));
}

// The new film's frames are taken even while they are unseen, or it would not move on.
Scene ReplacedPicture::sceneAt(const PlayPosition& position) {
    if (const double behind = next_->isReady() ? next_->secondsBehind(position) : INFINITY;
        behind <= leastBehindSeconds_ - kLeastGainSeconds || std::isinf(behind)) {
        leastBehindSeconds_ = behind;
        deadline_.setRemainingTime(kTimeout);
    }
    showsOld_ = showsOld_ && !next_->hasCaughtUp(position) && !deadline_.hasExpired();
    const Scene scene = next_->sceneAt(position);
    return showsOld_ ? old_->sceneAt(position) : scene;
}

void ReplacedPicture::sceneWasDrawn() {
    (showsOld_ ? old_ : next_)->sceneWasDrawn();
}

void ReplacedPicture::sceneWasShown() {
    next_->sceneWasShown();
    if (showsOld_) {
        old_->sceneWasShown();
    } else {
        old_.reset();
    }
}

void ReplacedPicture::seek(const PlayPosition& position) {
    next_->seek(position);
    if (showsOld_) {
        old_->seek(position);
    }
}

void ReplacedPicture::setDemand(int horizonPixels, bool playing) {
    next_->setDemand(horizonPixels, playing);
    if (showsOld_) {
        old_->setDemand(horizonPixels, playing);
    }
}

} // namespace periphon
