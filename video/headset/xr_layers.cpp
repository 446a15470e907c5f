#include "video/headset/xr_layers.h"

namespace periphon::xr {
namespace {

constexpr double kSignMetres = 2;
constexpr Degrees kSignFollowsBeyond = 30_deg;
constexpr double kSignEasingPerFrame = 0.08;

template <typename Layer>
const XrCompositionLayerBaseHeader* headerOf(const Layer& layer) {
    return reinterpret_cast<const XrCompositionLayerBaseHeader*>(&layer);
}

bool areAlike(const Sprite& one, const Sprite& other) {
    return one.image.cacheKey() == other.image.cacheKey() && one.direction == other.direction;
}

} // namespace

Layers::Layers(const Runtime& runtime, const Session& session) : runtime_(runtime), session_(session) {
    for (SphereRenderer& renderer : renderers_) {
        renderer.setOutlinesView(false);
    }
}

Layers::~Layers() {
    session_.restoreContext();
    if (content_.picture) {
        content_.picture->setHeadsetDemand(0);
    }
}

void Layers::setContent(const HeadsetContent& content) {
    const auto mappings = content.film ? std::optional(eyeMappingsOf(*content.film)) : std::nullopt;
    if (content.picture != content_.picture || mappings != mappings_) {
        if (content_.picture) {
            content_.picture->setHeadsetDemand(0);
        }
        shown_ = Shown::Nothing;
        pace_ = {};
        std::ranges::for_each(renderers_, &SphereRenderer::forgetImages);
    }
    isStale_ = isStale_ || content.heat.cacheKey() != content_.heat.cacheKey() ||
               !std::ranges::equal(content.marks, content_.marks, areAlike);
    content_ = content;
    mappings_ = mappings;
    isStereo_ = mappings && mappings->front() != mappings->back();
    sphereSize_ = content.film && runtime_.has(kSphereExtension) && !pace_.isTooSlow()
                      ? sphereLayerSize(*content.film, runtime_.longestSide())
                      : std::nullopt;
}

std::vector<const XrCompositionLayerBaseHeader*> Layers::draw(const HeadsetContent& content,
                                                              const Moment& moment) {
    session_.restoreContext();
    setContent(content);
    if (content_.picture && sphereSize_) {
        drawSpheres(*sphereSize_, moment);
    } else if (content_.picture) {
        drawViews(moment);
    }
    std::vector<const XrCompositionLayerBaseHeader*> layers;
    if (shown_ == Shown::Views) {
        layers.push_back(headerOf(projection_));
    }
    for (int eye = 0; shown_ == Shown::Spheres && eye < (isStereo_ ? 2 : 1); ++eye) {
        layers.push_back(headerOf(spheres_.at(eye)));
    }
    if (content_.sign.isNull()) {
        signYaw_.reset();
    } else {
        drawSign(moment);
        layers.push_back(headerOf(sign_));
    }
    return layers;
}

void Layers::drawSpheres(QSize size, const Moment& moment) {
    const Views views(isStereo_ ? 2 : 1, {size, {.flat = true}});
    const bool needsDrawing =
        isStale_ || shown_ != Shown::Spheres || content_.picture->hasChangedForHeadset(moment.position);
    const bool isDrawn = needsDrawing && drawImages(views, moment.position);
    shown_ = isDrawn ? Shown::Spheres : shown_;
    pace_.add(moment.shownAt, isDrawn);
    constexpr auto kHalfTurn = std::numbers::pi_v<float>;
    for (std::size_t eye = 0; shown_ == Shown::Spheres && eye < views.size(); ++eye) {
        spheres_.at(eye) = {.type = XR_TYPE_COMPOSITION_LAYER_EQUIRECT2_KHR,
                            .space = session_.room(),
                            .eyeVisibility = !isStereo_ ? XR_EYE_VISIBILITY_BOTH
                                             : eye == 0 ? XR_EYE_VISIBILITY_LEFT
                                                        : XR_EYE_VISIBILITY_RIGHT,
                            .subImage = images_.at(eye).value().whole(),
                            .pose = poseOf(moment.toFilm.inverse()),
                            .radius = 0, // infinite
                            .centralHorizontalAngle = 2 * kHalfTurn,
                            .upperVerticalAngle = kHalfTurn / 2,
                            .lowerVerticalAngle = -kHalfTurn / 2};
    }
}

void Layers::drawViews(const Moment& moment) {
    const std::optional<std::array<XrView, 2>> eyes = session_.eyesAt(moment.shownAt);
    if (!eyes) {
        return;
    }
    std::vector<EyeCanvas> canvases;
    Views views;
    for (const XrView& eye : *eyes) {
        const EyeCanvas& canvas =
            canvases.emplace_back(EyeCanvas::of(eye.fov, session_.eyeSize(), session_.longestEyeSide()));
        views.emplace_back(
            canvas.size,
            canvas.facing(moment.toFilm * orientationOf(eye.pose.orientation).value_or(Orientation())));
    }
    if (!isStereo_ && views.front() == views.back()) {
        views.pop_back();
    }
    if (!drawImages(views, moment.position)) {
        return;
    }
    for (std::size_t eye = 0; eye < eyes_.size(); ++eye) {
        eyes_.at(eye) = {XR_TYPE_COMPOSITION_LAYER_PROJECTION_VIEW, nullptr, eyes->at(eye).pose,
                         canvases[eye].angles,
                         images_.at(eye % views.size()).value().part(canvases[eye].part)};
    }
    projection_ = {XR_TYPE_COMPOSITION_LAYER_PROJECTION, nullptr, 0, session_.room(), 2, eyes_.data()};
    shown_ = Shown::Views;
}

// The runtime is waited for before the picture is taken, so that it can never hold up the window.
bool Layers::drawImages(const Views& views, const PlayPosition& position) {
    for (std::size_t eye = 0; eye < views.size(); ++eye) {
        std::optional<Swapchain>& images = images_.at(eye);
        if (!images || images->size() != views[eye].first) {
            shown_ = Shown::Nothing;
            images.emplace(session_, views[eye].first);
        }
        images->hold();
    }
    content_.picture->setHeadsetDemand(horizonPixels(views.front().second, views.front().first));
    const bool isDrawn = content_.picture->drawForHeadset(position, [&](Scene scene) {
        // A film that is being replaced keeps its own layout.
        const bool hasEyes = mappings_ && std::ranges::count(*mappings_, scene.mapping) > 0;
        for (std::size_t eye = 0; eye < views.size(); ++eye) {
            scene.mapping = hasEyes ? mappings_->at(eye) : scene.mapping;
            images_.at(eye).value().bind();
            renderers_.at(eye).setHeat(content_.heat);
            renderers_.at(eye).draw(scene, views[eye].second, views[eye].first);
            renderers_.at(eye).drawMarks(content_.marks);
        }
    });
    for (std::size_t eye = 0; isDrawn && eye < views.size(); ++eye) {
        images_.at(eye).value().release();
    }
    isStale_ = !isDrawn;
    return isDrawn;
}

// The sign stays still so that it can be read, and follows the head once that turns far away.
void Layers::drawSign(const Moment& moment) {
    const QImage& image = content_.sign;
    if (std::exchange(signKey_, image.cacheKey()) != image.cacheKey()) {
        if (!signImages_ || signImages_->size() != image.size()) {
            signImages_.emplace(session_, image.size());
        }
        signImages_->hold();
        signImages_->fill(image);
        signImages_->release();
    }
    const Degrees headYaw = orientationOf(moment.head.orientation).value_or(Orientation()).angles().yaw;
    const Degrees apart = (headYaw - signYaw_.value_or(headYaw)).wrapped();
    isSignFollowing_ = std::abs(apart.value()) > (isSignFollowing_ ? 2 : kSignFollowsBeyond.value());
    signYaw_ = signYaw_.value_or(headYaw) + apart * (isSignFollowing_ ? kSignEasingPerFrame : 0);

    XrPosef pose = poseOf(Orientation::fromAngles(*signYaw_, content_.signElevation), kSignMetres);
    pose.position = {pose.position.x + moment.head.position.x, pose.position.y + moment.head.position.y,
                     pose.position.z + moment.head.position.z};
    const auto width = static_cast<float>(2 * kSignMetres * std::tan(content_.signWidth.radians() / 2));
    sign_ = {.type = XR_TYPE_COMPOSITION_LAYER_QUAD,
             .layerFlags = XR_COMPOSITION_LAYER_BLEND_TEXTURE_SOURCE_ALPHA_BIT,
             .space = session_.room(),
             .subImage = signImages_.value().whole(),
             .pose = pose,
             .size = {width, width * static_cast<float>(image.height()) / static_cast<float>(image.width())}};
}

} // namespace periphon::xr
