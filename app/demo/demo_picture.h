#pragma once

#include "app/demo/props.h"
#include "video/picture/picture.h"

namespace periphon::demo {

/// The demo's scene, drawn live from the clock. It may be made on any thread.
class DemoPicture final : public Picture {
public:
    static constexpr double kFrameRate = 60;

    DemoPicture();

    bool hasChanged(const PlayPosition& position) override;
    Scene sceneAt(const PlayPosition& position) override;

private:
    Scene still_;
    Props props_;
    long shownFrame_ = -1;
};

} // namespace periphon::demo
