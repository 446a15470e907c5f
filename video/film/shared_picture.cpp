#include "video/film/shared_picture.h"

#include "video/film/replaced_picture.h"

#include <utility>

namespace periphon {

void SharedPicture::replaceWith(std::shared_ptr<Picture> next) {
    const std::lock_guard lock(mutex_);
    picture_ = std::make_shared<ReplacedPicture>(picture_, std::move(next));
}

bool SharedPicture::hasChanged(const PlayPosition& position) {
    const std::lock_guard lock(mutex_);
    return picture_->hasChanged(position) || isNewToWindow_;
}

bool SharedPicture::hasChangedForHeadset(const PlayPosition& position) {
    const std::lock_guard lock(mutex_);
    return picture_->hasChanged(position) || isNewToHeadset_;
}

Scene SharedPicture::takeScene(const PlayPosition& position, bool& isNewToTaker, bool& isNewToOther) {
    const std::lock_guard lock(mutex_);
    isNewToOther = isNewToOther || (headsetDemand_ > 0 && picture_->hasChanged(position));
    isNewToTaker = false;
    Scene scene = picture_->sceneAt(position);
    // A film's own thread may have brought a frame between the two calls.
    const std::uint64_t serial = scene.planes ? scene.planes->serial : scene.textureSerial;
    if (std::exchange(takenSerial_, serial) != serial && headsetDemand_ > 0) {
        isNewToOther = true;
    }
    return scene;
}

Scene SharedPicture::sceneAt(const PlayPosition& position) {
    if (!windowTextureLock_) {
        windowTextureLock_ = std::unique_lock(texture_);
    }
    Scene scene = takeScene(position, isNewToWindow_, isNewToHeadset_);
    if (scene.texture == 0) {
        windowTextureLock_ = {};
    }
    return scene;
}

void SharedPicture::sceneWasDrawn() {
    const std::lock_guard lock(mutex_);
    picture_->sceneWasDrawn();
    windowTextureLock_ = {};
}

void SharedPicture::sceneWasShown() {
    const std::lock_guard lock(mutex_);
    picture_->sceneWasShown();
    windowTextureLock_ = {};
}

bool SharedPicture::drawForHeadset(const PlayPosition& position,
                                   const std::function<void(const Scene&)>& draw) {
    constexpr std::chrono::milliseconds kTimeout{2};
    std::unique_lock hold(texture_, kTimeout);
    if (!hold) {
        return false;
    }
    const Scene scene = takeScene(position, isNewToHeadset_, isNewToWindow_);
    if (scene.texture == 0) {
        hold.unlock();
    }
    draw(scene);
    const std::lock_guard lock(mutex_);
    picture_->sceneWasDrawn();
    picture_->sceneWasShown();
    return true;
}

void SharedPicture::setDemand(int horizonPixels, bool playing) {
    const std::lock_guard lock(mutex_);
    picture_->setDemand(std::max(horizonPixels, headsetDemand_), playing);
}

void SharedPicture::setHeadsetDemand(int horizonPixels) {
    const std::lock_guard lock(mutex_);
    headsetDemand_ = horizonPixels;
}

} // namespace periphon
