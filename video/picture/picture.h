#pragma once

#include "engine/base/play_position.h"
#include "video/picture/conversion.h"
#include "video/picture/frame_mapping.h"
#include "video/picture/planar_frame.h"
#include "video/picture/sprite.h"

#include <qopengl.h>

namespace periphon {

/// What surrounds the viewer at one moment: a film's frame or an equirectangular image, and sprites.
struct Scene {
    unsigned texture = 0; ///< top row first
    QImage backdrop;      ///< used when there is no texture, and no planes
    std::vector<Sprite> sprites;
    FrameMapping mapping;
    QSize textureSize;
    /// Set while the processor draws a playing film: a punctual frame then matters more than a sharp one.
    bool useFastFiltering = false;
    /// A fence to wait for before the texture is read.
    GLsync written = nullptr;
    /// In place of a texture.
    std::optional<PlanarFrame> planes;
    /// The coding of a texture that still needs tone mapping. Its matrix and range have been applied.
    ColourCoding textureColour;
    /// Differs between any two frames that a texture holds; 0 if that is not known.
    std::uint64_t textureSerial = 0;
    double framesPerSecond = 0; ///< of a film; 0 for any other picture
};

/// How a film is being played.
struct FilmStatistics {
    Conversion conversion = Conversion::InView;
    QString hardwareDecoder; ///< libmpv's name for it; empty for the processor
    int framesShown = 0;
    int framesDropped = 0; ///< those that came too late, or were jumped over to catch up
    QString warning;       ///< for the user: why the film is shown with less detail; empty if it is not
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
    /// Call after each paint. A film decodes its next frames only then, so as not to slow the paint.
    virtual void sceneWasShown() {}

    /// The user has chosen another projection or layout.
    virtual void setMapping(const FrameMapping& /*mapping*/) {}
    /// The clock has jumped.
    virtual void seek(const PlayPosition& /*position*/) {}
    /// False from a seek until its frame can be shown.
    virtual bool isReady() const { return true; }
    /// Whether the picture is ready, and has decoded beyond this position.
    virtual bool hasCaughtUp(const PlayPosition& /*position*/) const { return true; }
    /// How far its newest frame lies before this position.
    virtual double secondsBehind(const PlayPosition& /*position*/) const { return 0; }
    /// Tells how many pixels round the horizon the view can show.
    virtual void setDemand(int /*horizonPixels*/, bool /*playing*/) {}
    /// Why there is nothing to see; empty if all is well.
    virtual QString problem() const { return {}; }
    /// Nothing unless it is a film that has begun.
    virtual std::optional<FilmStatistics> statistics() const { return {}; }
};

} // namespace periphon
