#pragma once

#include "video/headset/headset_content.h"
#include "video/headset/xr_swapchain.h"
#include "video/view/sphere_renderer.h"

namespace periphon::xr {

/// Draws what a headset shows, and lays it out for the runtime. It belongs to the session's thread and
/// context.
///
/// A whole sphere is submitted as an equirectangular layer if the runtime has those, and is redrawn only when
/// it changes. Any other picture, or a film for which that is too slow, is drawn per eye in every frame.
class Layers {
public:
    struct Moment {
        XrTime shownAt = 0;
        PlayPosition position;
        XrPosef head;
        Orientation toFilm; ///< from the runtime's axes
    };

    Layers(const Runtime& runtime, const Session& session);
    ~Layers();

    /// The result is valid until the next call.
    std::vector<const XrCompositionLayerBaseHeader*> draw(const HeadsetContent& content,
                                                          const Moment& moment);
    bool showsSpheres() const { return shown_ == Shown::Spheres; }

private:
    enum class Shown { Nothing, Spheres, Views };
    /// One for each eye, or one for both.
    using Views = std::vector<std::pair<QSize, Viewpoint>>;

    void setContent(const HeadsetContent& content);
    void drawSpheres(QSize size, const Moment& moment);
    void drawViews(const Moment& moment);
    /// False if the picture could not be had, which leaves the last one on show.
    bool drawImages(const Views& views, const PlayPosition& position);
    void drawSign(const Moment& moment);

    const Runtime& runtime_;
    const Session& session_;

    HeadsetContent content_;
    std::optional<std::array<FrameMapping, 2>> mappings_;
    bool isStereo_ = false;
    std::optional<QSize> sphereSize_;
    SpherePace pace_;
    bool isStale_ = true;
    std::array<SphereRenderer, 2> renderers_;
    std::array<std::optional<Swapchain>, 2> images_;
    Shown shown_ = Shown::Nothing;
    std::array<XrCompositionLayerEquirect2KHR, 2> spheres_{};
    std::array<XrCompositionLayerProjectionView, 2> eyes_{};
    XrCompositionLayerProjection projection_{};

    std::optional<Swapchain> signImages_;
    qint64 signKey_ = 0;
    std::optional<Degrees> signYaw_;
    bool isSignFollowing_ = false;
    XrCompositionLayerQuad sign_{};
};

} // namespace periphon::xr
