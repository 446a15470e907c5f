#pragma once

#include "engine/play_position.h"
#include "video/frame_mapping.h"
#include "video/sprite.h"

#include <qopengl.h>

namespace periphon {

/// Where there is no picture.
constexpr QRgb kEmptyColour = 0xFF0A0B0D;

/// What surrounds the viewer at one moment: a film's frame or an equirectangular image, and sprites.
struct Scene {
    unsigned texture = 0; ///< top row first
    QImage backdrop;      ///< used when there is no texture
    std::vector<Sprite> sprites;
    FrameMapping mapping;
    QSize textureSize;
    /// Drawing is dear and the frame soon gone, so it matters more that it comes on time than that it is
    /// sharp.
    bool isHasty = false;
    /// To be waited for before the texture is read.
    GLsync written = nullptr;
};

/// Something to look around in, which follows the sound's clock. All calls come from the window's thread.
class Picture {
public:
    virtual ~Picture() = default;

    /// Whether `sceneAt` would now give something new.
    virtual bool hasChanged(const PlayPosition& position) = 0;
    /// Called with the view's GL context current, as is `sceneWasDrawn`.
    virtual Scene sceneAt(const PlayPosition& position) = 0;
    virtual void sceneWasDrawn() {}
    /// The paint is over, and so decoding more will not slow it. Without this a film does not move on.
    virtual void sceneWasShown() {}

    /// The user has said that the frame lies otherwise on the sphere.
    virtual void setMapping(const FrameMapping& /*mapping*/) {}
    /// The clock has jumped.
    virtual void seek(const PlayPosition& /*position*/) {}
    /// False from a seek until its frame can be shown.
    virtual bool isReady() const { return true; }
    /// Whether it is ready, and has what follows this position too.
    virtual bool hasCaughtUp(const PlayPosition& /*position*/) const { return true; }
    /// How far its newest frame lies before this position.
    virtual double secondsBehind(const PlayPosition& /*position*/) const { return 0; }
    /// Tells how many pixels round the horizon the view can show.
    virtual void setDemand(int /*pixelsRound*/, bool /*playing*/) {}
    /// Why there is nothing to see; empty if all is well.
    virtual QString problem() const { return {}; }
};

} // namespace periphon
