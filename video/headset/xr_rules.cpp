#include "video/headset/xr_rules.h"

namespace periphon::xr {

std::optional<Orientation> orientationOf(const XrQuaternionf& quaternion) {
    return Orientation::fromQuaternion(quaternion.w, -quaternion.z, -quaternion.x, quaternion.y);
}

XrPosef poseOf(const Orientation& orientation, double metres) {
    const auto [w, x, y, z] = orientation.quaternion();
    const Vector3 place = orientation.apply({metres, 0, 0});
    const auto single = [](double value) { return static_cast<float>(value); };
    return {{single(-y), single(z), single(-x), single(w)},
            {single(-place.y), single(place.z), single(-place.x)}};
}

EyeCanvas EyeCanvas::of(const XrFovf& eye, QSize pixels, int longestSide) {
    constexpr float kWidestRadians = 1.4F; // 80 degrees; a flat view cannot reach 90
    const auto tangent = [=](float angle) {
        return std::tan(std::clamp(angle, -kWidestRadians, kWidestRadians));
    };
    const QRectF seen = QRectF(QPointF(tangent(eye.angleLeft), tangent(eye.angleDown)),
                               QPointF(tangent(eye.angleRight), tangent(eye.angleUp)))
                            .normalized();
    const QSizeF half = QSizeF(std::max(-seen.left(), seen.right()), std::max(-seen.top(), seen.bottom()))
                            .expandedTo({0.01, 0.01});
    const double density = std::min(pixels.width() / std::max(seen.width(), 0.01),
                                    (longestSide / 2.0 - 1) / std::max(half.width(), half.height()));
    const QSize middle(static_cast<int>(std::ceil(density * half.width())),
                       static_cast<int>(std::ceil(density * half.height())));
    const QRect columns = QRectF(seen.topLeft() * density, seen.size() * density).toAlignedRect();
    const int left = std::max(columns.x(), -middle.width()); // rounding may overrun the canvas
    const int right = std::min(columns.x() + columns.width(), middle.width());
    const auto angle = [=](int offset) { return static_cast<float>(std::atan(offset / density)); };
    return {2 * middle,
            Degrees::fromRadians(2 * std::atan(std::max(middle.width(), middle.height()) / density)),
            {{middle.width() + left, 0}, {right - left, 2 * middle.height()}},
            {angle(left), angle(right), angle(middle.height()), angle(-middle.height())}};
}

Viewpoint EyeCanvas::facing(const Orientation& orientation) const {
    const Pose pose = orientation.angles();
    return {{pose.yaw, pose.pitch}, pose.roll, field};
}

std::array<FrameMapping, 2> eyeMappingsOf(PictureInfo film) {
    film.layout.eye = Eye::Left;
    const FrameMapping left = FrameMapping::of(film);
    if (film.layout.stereo == Stereo::Mono && film.layout.projection != Projection::Mesh) {
        return {left, left};
    }
    film.layout.eye = Eye::Right;
    return {left, FrameMapping::of(film)};
}

std::optional<QSize> sphereLayerSize(const PictureInfo& film, int longestSide) {
    const FrameMapping mapping = FrameMapping::of(film);
    // An eye that is squeezed beside the other has more rows than half its width.
    const auto rows = static_cast<int>(
        std::ceil(std::max(mapping.eye.width() * film.width / 2, mapping.eye.height() * film.height)));
    const bool isWhole =
        film.layout.projection == Projection::Equirectangular && mapping.covered == QRectF(0, 0, 1, 1);
    return isWhole && 2 * rows <= longestSide ? std::optional(QSize(2 * rows, rows)) : std::nullopt;
}

void SpherePace::add(XrTime shownAt, bool drewTheSphere) {
    constexpr XrTime kLongestGap = 30'000'000; // nanoseconds: one frame is missed at 60 a second
    const bool isLate = drawnFor_ && shownAt - *drawnFor_ > kLongestGap;
    lateScore_ = isTooSlow() ? lateScore_ : std::max(0, lateScore_ + (isLate ? kFramesToMakeUp : -1));
    drawnFor_ = drewTheSphere ? std::optional(shownAt) : std::nullopt;
}

int StickPresses::add(double across, Clock::time_point now) {
    constexpr double kRepeatSeconds = 0.4;
    const double threshold = across * side_ > 0 ? 0.4 : 0.7; // a trembling thumb must not press again
    const int side = across > threshold ? 1 : across < -threshold ? -1 : 0;
    if (std::exchange(side_, side) == side && now < nextAt_) {
        return 0;
    }
    nextAt_ = after(now, kRepeatSeconds);
    return side;
}

} // namespace periphon::xr
