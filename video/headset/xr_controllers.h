#pragma once

#include "video/headset/headset.h"
#include "video/headset/xr_session.h"

namespace periphon::xr {

/// The hand controllers of a session. Either hand does everything.
class Controllers {
public:
    Controllers(const Runtime& runtime, const Session& session);

    /// Once a frame.
    std::vector<HeadsetButton> takePresses();

private:
    XrAction addAction(const char* name, const char* label, XrActionType type);

    XrSession session_;
    Owned<XrActionSet, xrDestroyActionSet> set_; // and with it the actions
    std::vector<std::pair<HeadsetButton, XrAction>> buttons_;
    XrAction stick_ = XR_NULL_HANDLE;
    StickPresses stickPresses_;
};

} // namespace periphon::xr
