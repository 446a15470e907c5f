#pragma once

#include "video/picture/picture.h"

namespace periphon {

/// A labelled grid, for sound that comes with no picture. It may be made on any thread.
class GridPicture final : public Picture {
public:
    GridPicture();

    bool hasChanged(const PlayPosition& /*position*/) override { return false; }
    Scene sceneAt(const PlayPosition& /*position*/) override { return scene_; }

private:
    Scene scene_;
};

} // namespace periphon
