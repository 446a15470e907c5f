#include "video/headset/xr_session.h"

#include "video/headset/xr_platform.h"

#include <QOpenGLContext>
#include <QOpenGLFunctions>

namespace periphon::xr {
namespace {

constexpr XrViewConfigurationType kTwoEyes = XR_VIEW_CONFIGURATION_TYPE_PRIMARY_STEREO;

/// The event of XR_EXT_user_presence, which Debian 12's headers lack.
struct PresenceEvent {
    static constexpr int kType = 1000470000;

    XrStructureType type;
    const void* next;
    XrSession session;
    XrBool32 isUserPresent;
};

template <typename Event>
Event eventIn(const XrEventDataBuffer& buffer) {
    Event event{};
    std::memcpy(&event, &buffer, sizeof event);
    return event;
}

} // namespace

Session::Session(const Runtime& runtime)
    : runtime_(runtime), context_(*QOpenGLContext::currentContext()), surface_(*context_.surface()) {
    const XrViewConfigurationView eye =
        listOf(XrViewConfigurationView{XR_TYPE_VIEW_CONFIGURATION_VIEW}, "describe two eyes",
               [&](auto... list) {
                   return xrEnumerateViewConfigurationViews(runtime.instance(), runtime.system(), kTwoEyes,
                                                            list...);
               })
            .at(0);
    eyeSize_ = {static_cast<int>(eye.recommendedImageRectWidth),
                static_cast<int>(eye.recommendedImageRectHeight)};
    longestEyeSide_ = static_cast<int>(std::min({eye.maxImageRectWidth, eye.maxImageRectHeight, 8192U}));
    restoreContext();
    createSession(runtime, session_.out());
    for (const auto& [kind, space] : {std::pair(XR_REFERENCE_SPACE_TYPE_LOCAL, room_.out()),
                                      std::pair(XR_REFERENCE_SPACE_TYPE_VIEW, head_.out())}) {
        const XrReferenceSpaceCreateInfo info{XR_TYPE_REFERENCE_SPACE_CREATE_INFO, nullptr, kind, poseOf({})};
        check(xrCreateReferenceSpace(handle(), &info, space), "make a space");
    }
}

void Session::restoreContext() const {
    constexpr int kMostErrors = 16; // a context that is lost may report one for ever
    if (context_.makeCurrent(&surface_)) {
        for (int count = 0; count < kMostErrors && context_.functions()->glGetError() != GL_NO_ERROR;
             ++count) {
        }
    }
}

Session::Events Session::takeEvents() {
    Events events;
    for (;;) {
        XrEventDataBuffer buffer{XR_TYPE_EVENT_DATA_BUFFER};
        const XrResult result = xrPollEvent(runtime_.instance(), &buffer);
        check(result, "tell its events");
        if (result == XR_EVENT_UNAVAILABLE) {
            return events;
        }
        if (buffer.type == XR_TYPE_EVENT_DATA_INSTANCE_LOSS_PENDING) {
            failAsLost();
        } else if (buffer.type == XR_TYPE_EVENT_DATA_SESSION_STATE_CHANGED) {
            events.userQuit = enter(eventIn<XrEventDataSessionStateChanged>(buffer).state) || events.userQuit;
        } else if (buffer.type == XR_TYPE_EVENT_DATA_REFERENCE_SPACE_CHANGE_PENDING) {
            if (const auto change = eventIn<XrEventDataReferenceSpaceChangePending>(buffer);
                change.referenceSpaceType == XR_REFERENCE_SPACE_TYPE_LOCAL) {
                events.recentresAt = change.changeTime;
            }
        } else if (static_cast<int>(buffer.type) == PresenceEvent::kType) {
            isWorn_ = eventIn<PresenceEvent>(buffer).isUserPresent == XR_TRUE;
        }
    }
}

bool Session::enter(XrSessionState state) {
    if (state == XR_SESSION_STATE_READY) {
        const XrSessionBeginInfo info{XR_TYPE_SESSION_BEGIN_INFO, nullptr, kTwoEyes};
        check(xrBeginSession(handle(), &info), "begin");
        isRunning_ = true;
    } else if (state == XR_SESSION_STATE_STOPPING) {
        isRunning_ = false;
        check(xrEndSession(handle()), "pause");
    } else if (state == XR_SESSION_STATE_LOSS_PENDING) {
        failAsLost();
    }
    return state == XR_SESSION_STATE_EXITING;
}

Session::Frame Session::beginFrame() {
    XrFrameState state{XR_TYPE_FRAME_STATE};
    check(xrWaitFrame(handle(), nullptr, &state), "time a frame");
    if (!matchClocks(runtime_, clock_)) {
        clock_.estimate(state, Clock::now());
    }
    checkWithContext("begin a frame", [this] { return xrBeginFrame(handle(), nullptr); });
    return {state.predictedDisplayTime, state.shouldRender == XR_TRUE};
}

void Session::endFrame(const Frame& frame, const std::vector<const XrCompositionLayerBaseHeader*>& layers) {
    const XrFrameEndInfo end{XR_TYPE_FRAME_END_INFO,
                             nullptr,
                             frame.shownAt,
                             XR_ENVIRONMENT_BLEND_MODE_OPAQUE,
                             static_cast<std::uint32_t>(layers.size()),
                             layers.data()};
    checkWithContext("show a frame", [&] { return xrEndFrame(handle(), &end); });
}

std::optional<std::array<XrView, 2>> Session::eyesAt(XrTime time) const {
    const XrViewLocateInfo info{XR_TYPE_VIEW_LOCATE_INFO, nullptr, kTwoEyes, time, room()};
    XrViewState state{XR_TYPE_VIEW_STATE};
    std::array<XrView, 2> eyes{{{XR_TYPE_VIEW}, {XR_TYPE_VIEW}}};
    std::uint32_t count = 0;
    check(xrLocateViews(handle(), &info, &state, eyes.size(), &count, eyes.data()), "find the eyes");
    return (state.viewStateFlags & XR_VIEW_STATE_ORIENTATION_VALID_BIT) != 0 ? std::optional(eyes)
                                                                             : std::nullopt;
}

std::optional<XrPosef> Session::headAt(XrTime time) const {
    XrSpaceLocation place{XR_TYPE_SPACE_LOCATION};
    if (XR_FAILED(xrLocateSpace(head_.get(), room(), time, &place)) ||
        (place.locationFlags & XR_SPACE_LOCATION_ORIENTATION_VALID_BIT) == 0) {
        return std::nullopt;
    }
    if ((place.locationFlags & XR_SPACE_LOCATION_POSITION_VALID_BIT) == 0) {
        place.pose.position = {};
    }
    return place.pose;
}

} // namespace periphon::xr
