#pragma once

#include "video/headset/xr_rules.h"
#include "video/headset/xr_runtime.h"

class QOpenGLContext;
class QSurface;

namespace periphon::xr {

/// A session on the current OpenGL context, and its frames. Every call may throw Failure.
class Session {
public:
    struct Events {
        bool userQuit = false; ///< the user has closed the program in the runtime's own menu
        std::optional<XrTime> recentresAt;
    };
    struct Frame {
        XrTime shownAt = 0;
        bool shouldRender = false;
    };

    explicit Session(const Runtime& runtime);

    XrSession handle() const { return session_.get(); }
    /// The reference space that is upright and fixed to the room.
    XrSpace room() const { return room_.get(); }
    /// The image size that the runtime recommends for an eye.
    QSize eyeSize() const { return eyeSize_; }
    /// The size limit of an eye's image. SteamVR gives its recommended size as the largest swapchain.
    int longestEyeSide() const { return longestEyeSide_; }
    const RuntimeClock& clock() const { return clock_; }

    /// Makes the session's context current, with no error pending. SteamVR's calls can leave no context
    /// current and an error behind, and fail if they find one.
    void restoreContext() const;
    /// For each call in which the runtime may use OpenGL.
    template <typename Call>
    void checkWithContext(const char* task, Call call) const {
        restoreContext();
        const XrResult result = call();
        restoreContext();
        check(result, task);
    }

    /// Call it regularly, even while the session is not running. It begins and ends the session as the
    /// runtime asks.
    Events takeEvents();
    bool isRunning() const { return isRunning_; }
    /// Nothing where the runtime does not say.
    std::optional<bool> isWorn() const { return isWorn_; }

    /// Waits until the next frame is due.
    Frame beginFrame();
    void endFrame(const Frame& frame, const std::vector<const XrCompositionLayerBaseHeader*>& layers);
    /// Nothing while the headset's orientation is unknown.
    std::optional<std::array<XrView, 2>> eyesAt(XrTime time) const;
    /// Likewise. Any thread but the audio thread; it does not throw.
    std::optional<XrPosef> headAt(XrTime time) const;

private:
    /// Acts on a new session state. Returns whether the user has quit.
    bool enter(XrSessionState state);

    const Runtime& runtime_;
    QOpenGLContext& context_;
    QSurface& surface_;
    Owned<XrSession, xrDestroySession> session_;
    Owned<XrSpace, xrDestroySpace> room_;
    Owned<XrSpace, xrDestroySpace> head_;
    QSize eyeSize_;
    int longestEyeSide_ = 0;
    RuntimeClock clock_;
    bool isRunning_ = false;
    std::optional<bool> isWorn_;
};

} // namespace periphon::xr
