#pragma once

#include "video/picture/picture.h"

#include <QFuture>

#include <memory>

namespace periphon {

/// Shows a drawn picture as soon as another thread has made it, so that the sound need not wait.
class PendingPicture final : public Picture {
public:
    explicit PendingPicture(QFuture<std::shared_ptr<Picture>> picture) : picture_(std::move(picture)) {}

    bool hasChanged(const PlayPosition& position) override {
        return picture_.isFinished() && (!shown_ || picture_.result()->hasChanged(position));
    }
    Scene sceneAt(const PlayPosition& position) override {
        shown_ = picture_.isFinished();
        return shown_ ? picture_.result()->sceneAt(position) : Scene();
    }

private:
    QFuture<std::shared_ptr<Picture>> picture_;
    bool shown_ = false;
};

} // namespace periphon
