#include "video/picture/frame_mapping.h"

#include "video/picture/frame_projection.h"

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

QRectF screenOf(double frameAspect, const QRectF& eye, Degrees roll, Degrees field) {
    // Stereoscopic flat films mostly squeeze both eyes into a frame of the usual shape.
    const double eyeAspect = frameAspect * eye.width() / eye.height();
    const double aspect =
        eye.size() != QSizeF(1, 1) && (eyeAspect < 1.2 || eyeAspect > 2.5) ? frameAspect : eyeAspect;
    const bool onItsSide = std::abs(std::sin(roll.radians())) > 0.5;
    const QSizeF size =
        0_deg < field ? QSizeF(1, 1 / aspect) * 2 * std::tan(field.radians() / 2)
                      : QSizeF(aspect, 1).scaled(onItsSide ? kScreenTangents.transposed() : kScreenTangents,
                                                 Qt::KeepAspectRatio);
    return {QPointF(-size.width(), -size.height()) / 2, size};
}

/// The eye, where it lies in the frame as that is stored.
void placeEye(const PictureLayout& layout, FrameMapping& mapping) {
    const bool isWhole = layout.projection == Projection::Mesh && layout.mesh && layout.mesh->partsTheEyes;
    const QRectF eye = isWhole ? QRectF(0, 0, 1, 1) : eyeOf(layout);
    const double height = 1 - 2 * layout.letterbox;
    // A screen's pose holds its quarter turns, which leaves only a mirroring.
    const FrameTurn& turn = layout.turn;
    const FrameTurn mirroring{.mirrorsDown = turn.mirrorsDown != (turn.transposes != turn.mirrorsAcross)};
    mapping.turn = layout.projection == Projection::Flat ? mirroring : turn;
    mapping.eye = turned({eye.x(), layout.letterbox + eye.y() * height, eye.width(), eye.height() * height},
                         mapping.turn);
}

std::array<QRectF, 2> circlesOf(const PictureLayout& layout) {
    const bool isDual = layout.projection == Projection::DualFisheye;
    const QRectF eye = eyeOf(layout);
    const auto squareOf = [&](std::size_t index) {
        const LensCircle& circle = layout.circles.at(index);
        return QRectF((circle.across - circle.halfWidth - eye.x()) / eye.width(),
                      circle.down - circle.halfHeight, 2 * circle.halfWidth / eye.width(),
                      2 * circle.halfHeight);
    };
    if (isDual) {
        return layout.circles.size() == 2 && layout.stereo == Stereo::Mono
                   ? std::array{squareOf(0), squareOf(1)}
                   : std::array{QRectF(0, 0, 0.5, 1), QRectF(0.5, 0, 0.5, 1)};
    }
    const bool isKnown = (layout.stereo == Stereo::Mono && layout.circles.size() == 1) ||
                         (layout.stereo == Stereo::LeftRight && layout.circles.size() == 2);
    return {isKnown ? squareOf(eye.x() > 0 ? 1 : 0) : QRectF(0, 0, 1, 1)};
}

/// GoPro's two sizes, of 736 and 1344 rows, have overlaps of 32 and 64 pixels.
void measureStrips(const PictureInfo& picture, FrameMapping& mapping) {
    const double rows = picture.height / 2.0;
    mapping.outerFace = std::clamp((1 - rows / picture.width) / 2, 0.25, 0.45);
    mapping.overlap = std::min((rows == 736 ? 32 : rows / 21) / picture.width, 0.1);
}

double shareOfRoundInMesh(const FrameMapping& mapping, const PictureInfo& picture) {
    const std::optional<QSizeF> density =
        FrameProjection(mapping).densityAtFront({picture.width, picture.height});
    return density ? mapping.eye.width() * picture.width /
                         (2 * std::numbers::pi * std::max({density->width(), density->height(), 1.0}))
                   : 1;
}

} // namespace

QRectF turned(const QRectF& area, const FrameTurn& turn) {
    const auto [left, top] = turn.apply(area.left(), area.top());
    const auto [right, bottom] = turn.apply(area.right(), area.bottom());
    return QRectF(QPointF(left, top), QPointF(right, bottom)).normalized();
}

FrameMapping FrameMapping::of(const PictureInfo& picture) {
    const PictureLayout& layout = picture.layout;
    if (layout == PictureLayout()) {
        return {};
    }
    FrameMapping mapping{"EQUIRECTANGULAR", layout.pose.orientation()};
    placeEye(layout, mapping);
    const double eyeWidth = mapping.eye.width() * picture.width;
    const double eyeHeight = mapping.eye.height() * picture.height;
    // YouTube's stereoscopic cubemap has each eye turned a quarter anticlockwise.
    if (layout.projection == Projection::EquiAngular && layout.stereo == Stereo::LeftRight &&
        (mapping.turn.transposes ? eyeHeight / eyeWidth : eyeWidth / eyeHeight) < 1.2) {
        mapping.turn = FrameTurn{.transposes = true, .mirrorsDown = true}.within(mapping.turn);
    }
    const QSizeF pixel =
        mapping.turn.transposes ? QSizeF(1 / eyeHeight, 1 / eyeWidth) : QSizeF(1 / eyeWidth, 1 / eyeHeight);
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
        mapping.covered = screenOf(picture.aspect, mapping.eye, layout.pose.roll, layout.field);
        shareOfRound = mapping.covered.width() / (2 * std::numbers::pi);
        break;
    case Projection::DualFisheye:
    case Projection::Fisheye:
        mapping.projection = layout.projection == Projection::Fisheye ? "FISHEYE" : "DUAL_FISHEYE";
        mapping.fieldRadians = std::max(layout.field, kNarrowestFisheye).radians();
        mapping.circles = circlesOf(layout);
        shareOfRound = mapping.fieldRadians / (2 * std::numbers::pi) / mapping.circles[0].width();
        break;
    case Projection::GoPro:
        mapping.projection = "GOPRO";
        measureStrips(picture, mapping);
        break;
    case Projection::Mesh:
        if (layout.mesh) {
            mapping.projection = "MESH";
            mapping.mesh = {layout.mesh,
                            layout.eye == Eye::Left ? &layout.mesh->eyes.front() : &layout.mesh->eyes.back()};
            shareOfRound = shareOfRoundInMesh(mapping, picture);
        }
        break;
    default:
        mapping.covered = {layout.crop.left, layout.crop.top, layout.crop.width(), layout.crop.height()};
        shareOfRound = layout.crop.width();
    }
    const bool runsDown = mapping.turn.transposes && !mapping.mesh;
    mapping.widthPerHorizon = shareOfRound * picture.width / (runsDown ? eyeHeight : eyeWidth);
    return mapping;
}

} // namespace periphon
