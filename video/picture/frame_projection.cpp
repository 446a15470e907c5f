#include "video/picture/frame_projection.h"

#include <QByteArrayList>

namespace periphon {
namespace {

/// The place on the face, from -1 to 1 rightwards and downwards, then the face's column and row.
std::pair<QPointF, QPoint> faceOf(const Vector3& v, bool isEquiAngular) {
    const double depth = std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)});
    const Vector3 p = v * (1 / depth);
    const int side = std::abs(v.x) == depth   ? (v.x > 0 ? 0 : 1)
                     : std::abs(v.y) == depth ? (v.y > 0 ? 2 : 3)
                                              : (v.z > 0 ? 4 : 5);
    using Faces = std::array<std::pair<QPointF, QPoint>, 6>;
    return (isEquiAngular ? Faces{{{{-p.y, -p.z}, {1, 0}},
                                   {{p.z, p.y}, {1, 1}},
                                   {{p.x, -p.z}, {0, 0}},
                                   {{-p.x, -p.z}, {2, 0}},
                                   {{p.x, p.y}, {2, 1}},
                                   {{-p.x, p.y}, {0, 1}}}}
                          : Faces{{{{-p.y, -p.z}, {1, 1}},
                                   {{p.y, -p.z}, {2, 1}},
                                   {{p.x, -p.z}, {1, 0}},
                                   {{-p.x, -p.z}, {0, 0}},
                                   {{-p.y, p.x}, {2, 0}},
                                   {{-p.y, -p.x}, {0, 1}}}})
        .at(side);
}

QPointF within(const QRectF& area, QPointF shares) {
    return {area.x() + shares.x() * area.width(), area.y() + shares.y() * area.height()};
}

double equiAngularShare(double tangent) {
    return 0.5 + std::atan(tangent) * 2 / std::numbers::pi;
}

} // namespace

QPointF unrolled(const Vector3& ray) {
    return {0.5 - std::atan2(ray.y, ray.x) / (2 * std::numbers::pi),
            0.5 - std::atan2(ray.z, std::sqrt(ray.x * ray.x + ray.y * ray.y)) / std::numbers::pi};
}

double blendingBandOf(const FrameMapping& mapping) {
    return std::sin(std::clamp((mapping.fieldRadians - std::numbers::pi) / 3, 1e-6, (3_deg).radians()));
}

FrameProjection::FrameProjection(const FrameMapping& mapping, Lens lens)
    : mapping_(mapping), kind_(kindOf(mapping.projection)), lens_(lens), areas_(areasOfParts()) {
    for (const QRectF& area : areas_) {
        const QRectF inEye = turned(area, mapping.turn);
        parts_.push_back(
            {{within(mapping.eye, inEye.topLeft()), within(mapping.eye, inEye.bottomRight())},
             kind_ == Kind::Equirectangular && mapping.covered.width() == 1 && !mapping.turn.transposes});
    }
}

FrameProjection::Kind FrameProjection::kindOf(const QByteArray& projection) {
    const QByteArrayList names{"EQUIRECTANGULAR", "SCREEN",       "CUBEMAP", "EQUIANGULAR",
                               "FISHEYE",         "DUAL_FISHEYE", "GOPRO",   "MESH"};
    return static_cast<Kind>(std::max<qsizetype>(0, names.indexOf(projection)));
}

std::vector<QRectF> FrameProjection::areasOfParts() const {
    std::vector<QRectF> areas;
    if (kind_ == Kind::Mesh) {
        for (const auto& [left, top, right, bottom] : mapping_.mesh->parts) {
            areas.emplace_back(QPointF(left, top), QPointF(right, bottom));
        }
        return areas;
    }
    const double seam = mapping_.outerFace / 2;
    const std::vector<double> edges = kind_ == Kind::Cubemap       ? std::vector{0.0, 1.0 / 3, 2.0 / 3, 1.0}
                                      : kind_ == Kind::GoPro       ? std::vector{0.0, seam, 1 - seam, 1.0}
                                      : kind_ == Kind::DualFisheye ? std::vector{0.0, 0.5, 1.0}
                                                                   : std::vector{0.0, 1.0};
    const int rows = kind_ == Kind::Cubemap || kind_ == Kind::EquiAngular || kind_ == Kind::GoPro ? 2 : 1;
    for (int row = 0; row < rows; ++row) {
        for (std::size_t column = 1; column < edges.size(); ++column) {
            areas.emplace_back(edges[column - 1], 1.0 * row / rows, edges[column] - edges[column - 1],
                               1.0 / rows);
        }
    }
    return areas;
}

FrameProjection::Place FrameProjection::placeOf(const Vector3& ray) const {
    switch (kind_) {
    case Kind::Equirectangular:
        return inCovered(unrolled(ray));
    case Kind::Screen:
        return ray.x > 0 ? inCovered(QPointF(-ray.y, -ray.z) / ray.x) : Place();
    case Kind::Fisheye:
    case Kind::DualFisheye:
        return inCircle(ray);
    case Kind::GoPro:
        return onStrips(ray);
    case Kind::Mesh: {
        const std::optional<MeshLookup::Hit> hit = mapping_.mesh->find(ray);
        return hit ? inFrame({hit->u, hit->v}, hit->part) : Place();
    }
    default:
        return onCube(ray);
    }
}

std::optional<QSizeF> FrameProjection::densityAtFront(QSize frame) const {
    constexpr double kStep = 0.01;
    const Place front = placeOf({1, 0, 0});
    const Place left = placeOf({1, kStep, 0});
    const Place above = placeOf({1, 0, kStep});
    if (front.part == Place::kNowhere || left.part != front.part || above.part != front.part) {
        return std::nullopt;
    }
    return QSizeF(std::hypot(left.u - front.u, above.u - front.u) * frame.width(),
                  std::hypot(left.v - front.v, above.v - front.v) * frame.height()) /
           kStep;
}

double FrameProjection::shareOfFartherLens(const Vector3& ray) const {
    return std::max(0.0, 0.5 - 0.5 * std::abs(ray.x) / (ray.length() * blendingBandOf(mapping_)));
}

FrameProjection::Place FrameProjection::inFrame(QPointF shares, int part) const {
    const auto [across, down] = mapping_.turn.apply(shares.x(), shares.y());
    const QPointF point = within(mapping_.eye, {across, down});
    return {static_cast<float>(point.x()), static_cast<float>(point.y()), part};
}

FrameProjection::Place FrameProjection::inCovered(QPointF projected) const {
    const QRectF& covered = mapping_.covered;
    const QPointF shares((projected.x() - covered.x()) / covered.width(),
                         (projected.y() - covered.y()) / covered.height());
    const bool isInside = std::abs(shares.x() - 0.5) < 0.5001 && std::abs(shares.y() - 0.5) < 0.5001;
    return isInside ? inFrame(shares, 0) : Place();
}

FrameProjection::Place FrameProjection::onCube(const Vector3& ray) const {
    const bool isEquiAngular = kind_ == Kind::EquiAngular;
    const auto [on, cell] = faceOf(ray, isEquiAngular);
    const auto share = [&](double tangent) {
        return isEquiAngular ? equiAngularShare(tangent) : 0.5 + tangent / 2;
    };
    const int index = isEquiAngular ? cell.y() : 3 * cell.y() + cell.x();
    const double x = mapping_.padding.width();
    const double y = mapping_.padding.height();
    return inFrame(within(areas_[index].adjusted(x, y, -x, -y),
                          {isEquiAngular ? (share(on.x()) + cell.x()) / 3 : share(on.x()), share(on.y())}),
                   index);
}

// The lenses meet in the middle of each outer face, where both show a band of the same directions.
FrameProjection::Place FrameProjection::onStrips(const Vector3& ray) const {
    const auto [on, cell] = faceOf(ray, true);
    const double across = equiAngularShare(on.x());
    const double outer = mapping_.outerFace;
    const bool isPastSeam = across > 0.5;
    const double inOuter = across * (outer - mapping_.overlap) + (isPastSeam ? mapping_.overlap : 0);
    const double x =
        cell.x() == 1 ? outer + across * (1 - 2 * outer) : inOuter + (cell.x() == 2 ? 1 - outer : 0);
    const int column = cell.x() == 1 ? 1 : cell.x() / 2 + (isPastSeam ? 1 : 0);
    return inFrame({x, (equiAngularShare(on.y()) + cell.y()) / 2}, 3 * cell.y() + column);
}

// The distance from the centre grows evenly with the angle from the lens's axis.
FrameProjection::Place FrameProjection::inCircle(const Vector3& ray) const {
    const bool isDual = kind_ == Kind::DualFisheye;
    if (lens_ == Lens::Farther && shareOfFartherLens(ray) == 0) {
        return {};
    }
    const bool isBack = isDual && (ray.x < 0) == (lens_ == Lens::Nearer);
    const double aside = std::sqrt(ray.y * ray.y + ray.z * ray.z);
    const double radius = std::atan2(aside, isBack ? -ray.x : ray.x) / mapping_.fieldRadians;
    const QPointF shares =
        QPointF(0.5, 0.5) + QPointF(isBack ? ray.y : -ray.y, -ray.z) * (radius / std::max(aside, 1e-12));
    const int index = isDual && !isBack ? 1 : 0;
    // Where the frame cuts a circle, one lens shows nothing, and two repeat their edges.
    const QRectF& area = areas_[index];
    const QPointF point = within(mapping_.circles.at(index), shares);
    const QPointF inside(std::clamp(point.x(), area.left(), area.right()), std::clamp(point.y(), 0.0, 1.0));
    return radius <= 0.5 && (isDual || (point - inside).manhattanLength() < 1e-4) ? inFrame(inside, index)
                                                                                  : Place();
}

} // namespace periphon
