#pragma once

#include "video/picture/picture.h"

#include <future>
#include <memory>

namespace periphon {

/// Shows a drawn picture as soon as another thread has made it, so that the sound need not wait.
class PendingPicture final : public Picture {
public:
    explicit PendingPicture(std::shared_future<std::shared_ptr<Picture>> picture)
        : picture_(std::move(picture)) {}

    bool hasChanged(const PlayPosition& position) override {
        return isMade() && (!shown_ || picture_.get()->hasChanged(position));
    }
    Scene sceneAt(const PlayPosition& position) override {
        shown_ = isMade();
        return shown_ ? picture_.get()->sceneAt(position) : Scene();
    }

private:
    bool isMade() const { return picture_.wait_for(std::chrono::seconds(0)) == std::future_status::ready; }

    std::shared_future<std::shared_ptr<Picture>> picture_;
    bool shown_ = false;
};

} // namespace periphon
