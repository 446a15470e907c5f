#include "video/frame_mapping.h"

namespace periphon {
namespace {

// The largest screen that the usual view shows whole.
constexpr QSizeF kScreenTangents(2.2, 1.2375);
constexpr int kEquiAngularPadding = 2; // pixels

QRectF eyeOf(const PictureLayout& layout) {
    const double start = (layout.eye == Eye::Right) != layout.rightEyeFirst ? 0.5 : 0;
    switch (layout.stereo) {
    case Stereo::TopBottom:
        return {0, start, 1, 0.5};
    case Stereo::LeftRight:
        return {start, 0, 0.5, 1};
    default:
        return {0, 0, 1, 1};
    }
}

QRectF screenOf(double frameAspect, const QRectF& eye, Degrees roll) {
    // Stereoscopic flat films mostly squeeze both eyes into a frame of the usual shape.
    const double eyeAspect = frameAspect * eye.width() / eye.height();
    const double aspect =
        eye.size() != QSizeF(1, 1) && (eyeAspect < 1.2 || eyeAspect > 2.5) ? frameAspect : eyeAspect;
    const bool onItsSide = std::abs(std::sin(roll.radians())) > 0.5;
    const QSizeF size = QSizeF(aspect, 1).scaled(onItsSide ? kScreenTangents.transposed() : kScreenTangents,
                                                 Qt::KeepAspectRatio);
    return {QPointF(-size.width(), -size.height()) / 2, size};
}

} // namespace

FrameMapping FrameMapping::of(const PictureInfo& picture) {
    const PictureLayout& layout = picture.layout;
    if (layout == PictureLayout()) {
        return {};
    }
    FrameMapping mapping{"EQUIRECTANGULAR", layout.pose.orientation(), eyeOf(layout)};
    const QSizeF pixel(1 / (mapping.eye.width() * picture.width),
                       1 / (mapping.eye.height() * picture.height));
    double shareOfRound = 0.75; // three faces of a cube
    switch (layout.projection) {
    case Projection::Cubemap:
        mapping.projection = "CUBEMAP";
        mapping.padding = pixel * layout.cubePadding;
        break;
    case Projection::EquiAngular:
        mapping.projection = "EQUIANGULAR";
        mapping.padding = pixel * kEquiAngularPadding;
        break;
    case Projection::Flat:
        mapping.projection = "SCREEN";
        mapping.covered = screenOf(picture.aspect, mapping.eye, layout.pose.roll);
        shareOfRound = mapping.covered.width() / (2 * std::numbers::pi);
        break;
    default:
        mapping.covered = {layout.crop.left, layout.crop.top, layout.crop.width(), layout.crop.height()};
        shareOfRound = layout.crop.width();
    }
    mapping.widthPerRound = shareOfRound / mapping.eye.width();
    return mapping;
}

} // namespace periphon
