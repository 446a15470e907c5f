#include "video/headset/xr_controllers.h"

namespace periphon::xr {
namespace {

/// The inputs that play or pause, take a note, re-centre and seek. One that names no hand is on both.
struct Profile {
    const char* name;
    std::array<const char*, 4> inputs;
};

constexpr std::array kProfiles{
    Profile{"khr/simple_controller", {"select/click", "right:menu/click", "left:menu/click", ""}},
    Profile{"oculus/touch_controller",
            {"trigger/value", "left:x/click right:a/click", "left:y/click right:b/click", "thumbstick/x"}},
    Profile{"valve/index_controller", {"trigger/value", "a/click", "b/click", "thumbstick/x"}},
    Profile{"htc/vive_controller", {"trigger/click", "squeeze/click", "menu/click", "trackpad/x"}}};

XrPath pathOf(XrInstance instance, const QString& text) {
    XrPath path = XR_NULL_PATH;
    check(xrStringToPath(instance, text.toUtf8().constData(), &path), "name a button");
    return path;
}

void suggest(XrInstance instance, const Profile& profile, const std::array<XrAction, 4>& actions) {
    std::vector<XrActionSuggestedBinding> bindings;
    for (std::size_t index = 0; index < actions.size(); ++index) {
        for (const QString& input : QString(profile.inputs.at(index)).split(' ', Qt::SkipEmptyParts)) {
            for (const char* hand : {"left", "right"}) {
                if (!input.contains(':') || input.startsWith(hand)) {
                    bindings.push_back(
                        {actions.at(index),
                         pathOf(instance,
                                QString("/user/hand/%1/input/%2").arg(hand, input.section(':', -1)))});
                }
            }
        }
    }
    const XrInteractionProfileSuggestedBinding suggestion{
        XR_TYPE_INTERACTION_PROFILE_SUGGESTED_BINDING, nullptr,
        pathOf(instance, QString("/interaction_profiles/") + profile.name),
        static_cast<std::uint32_t>(bindings.size()), bindings.data()};
    if (XR_FAILED(xrSuggestInteractionProfileBindings(instance, &suggestion))) { // the others may still serve
        qWarning("The OpenXR runtime does not take the buttons of %s.", profile.name);
    }
}

} // namespace

Controllers::Controllers(const Runtime& runtime, const Session& session) : session_(session.handle()) {
    const XrActionSetCreateInfo info{XR_TYPE_ACTION_SET_CREATE_INFO, nullptr, "player", "Player"};
    check(xrCreateActionSet(runtime.instance(), &info, set_.out()), "set up the controllers");
    buttons_ = {
        {HeadsetButton::PlayOrPause, addAction("play", "Play or pause", XR_ACTION_TYPE_BOOLEAN_INPUT)},
        {HeadsetButton::Note, addAction("note", "Take a note", XR_ACTION_TYPE_BOOLEAN_INPUT)},
        {HeadsetButton::Recentre, addAction("recentre", "Re-centre", XR_ACTION_TYPE_BOOLEAN_INPUT)}};
    stick_ = addAction("seek", "Seek", XR_ACTION_TYPE_FLOAT_INPUT);
    for (const Profile& profile : kProfiles) {
        suggest(runtime.instance(), profile,
                {buttons_[0].second, buttons_[1].second, buttons_[2].second, stick_});
    }
    XrActionSet set = set_.get();
    const XrSessionActionSetsAttachInfo sets{XR_TYPE_SESSION_ACTION_SETS_ATTACH_INFO, nullptr, 1, &set};
    check(xrAttachSessionActionSets(session_, &sets), "attach the controllers");
}

XrAction Controllers::addAction(const char* name, const char* label, XrActionType type) {
    XrActionCreateInfo info{.type = XR_TYPE_ACTION_CREATE_INFO, .actionType = type};
    qstrncpy(info.actionName, name, sizeof info.actionName);
    qstrncpy(info.localizedActionName, label, sizeof info.localizedActionName);
    XrAction action = XR_NULL_HANDLE;
    check(xrCreateAction(set_.get(), &info, &action), "set up a button");
    return action;
}

std::vector<HeadsetButton> Controllers::takePresses() {
    const XrActiveActionSet active{set_.get(), XR_NULL_PATH};
    const XrActionsSyncInfo info{XR_TYPE_ACTIONS_SYNC_INFO, nullptr, 1, &active};
    check(xrSyncActions(session_, &info), "read the controllers");

    std::vector<HeadsetButton> presses;
    for (const auto& [button, action] : buttons_) {
        const XrActionStateGetInfo which{XR_TYPE_ACTION_STATE_GET_INFO, nullptr, action};
        XrActionStateBoolean state{XR_TYPE_ACTION_STATE_BOOLEAN};
        check(xrGetActionStateBoolean(session_, &which, &state), "read a button");
        if (state.currentState == XR_TRUE && state.changedSinceLastSync == XR_TRUE) {
            presses.push_back(button);
        }
    }
    const XrActionStateGetInfo which{XR_TYPE_ACTION_STATE_GET_INFO, nullptr, stick_};
    XrActionStateFloat state{XR_TYPE_ACTION_STATE_FLOAT};
    check(xrGetActionStateFloat(session_, &which, &state), "read a stick");
    if (const int side = stickPresses_.add(state.currentState, Clock::now()); side != 0) {
        presses.push_back(side < 0 ? HeadsetButton::Back : HeadsetButton::Forward);
    }
    return presses;
}

} // namespace periphon::xr
