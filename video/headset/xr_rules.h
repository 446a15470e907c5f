// What OpenXR's values mean in our terms. None of it needs a runtime.
#pragma once

#include "engine/base/play_position.h"
#include "engine/formats/info/media_info.h"
#include "video/picture/frame_mapping.h"
#include "video/picture/viewpoint.h"

#include <openxr/openxr.h>

namespace periphon::xr {

/// OpenXR has x to the right, y up and z back.
std::optional<Orientation> orientationOf(const XrQuaternionf& quaternion);
/// A pose with this orientation, moved `metres` along its own forward axis.
XrPosef poseOf(const Orientation& orientation, double metres = 0);

/// An eye has four unequal angles, and a `Viewpoint` is symmetric. So the view is drawn wide enough for all
/// four, and the runtime is given the eye's columns of it. It is given all the rows, because SteamVR counts
/// them from the top, and the specification from the bottom.
struct EyeCanvas {
    QSize size;
    Degrees field;
    XrRect2Di part;
    XrFovf angles; ///< of that part, which is in whole pixels

    /// `pixels` is the size that the runtime recommends for the eye.
    static EyeCanvas of(const XrFovf& eye, QSize pixels, int longestSide);
    Viewpoint facing(const Orientation& orientation) const;
};

/// Left, then right. They are equal unless the film is stereoscopic.
std::array<FrameMapping, 2> eyeMappingsOf(PictureInfo film);
/// The size at which an eye's whole sphere keeps the film's own pixels. Nothing for a film that is not such a
/// sphere, or is too large: that is better drawn for each view.
std::optional<QSize> sphereLayerSize(const PictureInfo& film, int longestSide);

/// Detects when redrawing a film's whole sphere makes the headset miss frames.
class SpherePace {
public:
    /// Each frame.
    void add(XrTime shownAt, bool drewTheSphere);
    bool isTooSlow() const { return lateScore_ >= kMostLateFrames * kFramesToMakeUp; }

private:
    static constexpr int kMostLateFrames = 8;
    // A film has fewer frames than the headset, so even a sphere that is always late has good frames between.
    static constexpr int kFramesToMakeUp = 4;

    std::optional<XrTime> drawnFor_;
    int lateScore_ = 0; // how many punctual frames would cancel the late ones
};

/// Converts between the runtime's time and `Clock`.
class RuntimeClock {
public:
    void match(XrTime theirs, Clock::time_point ours) {
        offset_ = std::chrono::nanoseconds(theirs) - ours.time_since_epoch();
    }
    /// For a runtime that cannot convert times: a frame is shown about two periods after its wait ends.
    void estimate(const XrFrameState& frame, Clock::time_point waitEndedAt) {
        match(frame.predictedDisplayTime - 2 * frame.predictedDisplayPeriod, waitEndedAt);
    }
    XrTime theirs(Clock::time_point time) const { return (time.time_since_epoch() + offset_).count(); }
    Clock::time_point ours(XrTime time) const {
        return Clock::time_point(std::chrono::nanoseconds(time) - offset_);
    }

private:
    std::chrono::nanoseconds offset_{};
};

/// Our own turn of the runtime's space about the vertical, since a program cannot ask it to re-centre.
class Centre {
public:
    void moveTo(const Orientation& head) { *this = Centre(head.angles().yaw); }
    /// Cancels the turn from this time on, when the runtime's own re-centring takes effect.
    void giveWayAt(XrTime time) { until_ = time; }
    /// From the runtime's axes to the listener's.
    Orientation turnAt(XrTime time) const {
        return until_ && time >= *until_ ? Orientation() : Orientation::fromAngles(-yaw_);
    }

    explicit Centre(Degrees yaw = {}) : yaw_(yaw) {}

private:
    Degrees yaw_;
    std::optional<XrTime> until_;
};

/// Makes presses of a stick that is pushed to one side: one at once, and more while it is held.
class StickPresses {
public:
    /// -1 for a press to the left, 1 to the right, else 0.
    int add(double across, Clock::time_point now);

private:
    int side_ = 0;
    Clock::time_point nextAt_;
};

} // namespace periphon::xr
