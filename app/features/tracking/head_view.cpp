#include "app/features/tracking/head_view.h"

#include "app/widgets/theme.h"
#include "engine/sphere/coverage.h"
#include "tracker/motion/compass_fit.h"

#include <QPainter>

namespace periphon {
namespace {

constexpr QSize kSize(190, 190);

struct Facet {
    std::array<Vector3, 4> corners; // counter-clockwise from outside
    QColor colour;

    Vector3 middle() const { return (corners[0] + corners[1] + corners[2] + corners[3]) * 0.25; }
};
using Mesh = std::vector<Facet>;

/// `point` gives the surface for two numbers from 0 to 1.
template <typename Surface>
void addSurface(Mesh& mesh, int columns, int rows, const QColor& colour, Surface point) {
    for (int cell = 0; cell < columns * rows; ++cell) {
        const int row = cell / columns;
        const auto at = [&](int across, int up) {
            return point((cell % columns + across + 0.0) / columns, (row + up + 0.0) / rows);
        };
        mesh.push_back({{at(0, 0), at(1, 0), at(1, 1), at(0, 1)}, colour});
    }
}

void addBlob(Mesh& mesh, const Vector3& centre, const Vector3& radii, int columns, const QColor& colour) {
    addSurface(mesh, columns, columns / 2, colour, [&](double round, double up) {
        const Vector3 unit = Direction{Degrees(360 * round), Degrees(180 * up - 90)}.unitVector();
        return centre + Vector3{unit.x * radii.x, unit.y * radii.y, unit.z * radii.z};
    });
}

Mesh headMesh() {
    const QColor skin(196, 203, 212);
    const QColor dark(70, 77, 88);
    Mesh mesh;
    addBlob(mesh, {}, {0.62, 0.54, 0.7}, 28, skin);
    addBlob(mesh, {0.63, 0, -0.1}, {0.12, 0.08, 0.14}, 10, skin);
    addBlob(mesh, {0.55, 0, -0.38}, {0.03, 0.15, 0.025}, 8, dark);
    addBlob(mesh, {0, 0, 0.88}, {0.17, 0.13, 0.07}, 10, colours::kAccent);
    for (const double side : {-1, 1}) {
        addBlob(mesh, {0.58, 0.2 * side, 0.14}, {0.04, 0.06, 0.06}, 8, dark);
        addBlob(mesh, {0, 0.64 * side, -0.04}, {0.25, 0.13, 0.29}, 14, dark);
    }
    addSurface(mesh, 6, 16, dark, [](double round, double along) {
        const Vector3 out = Direction{90_deg, Degrees(170 - 160 * along)}.unitVector();
        const double angle = Degrees(-360 * round).radians();
        return Vector3{0.09 * std::sin(angle), 0.66 * out.y, 0.78 * out.z} + out * (0.03 * std::cos(angle));
    });
    return mesh;
}

/// As a mirror in front shows it: X comes towards the viewer, and left stays on the left.
void paintMesh(QWidget& widget, Mesh mesh, const Orientation& pose) {
    for (Facet& facet : mesh) {
        std::ranges::transform(facet.corners, facet.corners.begin(),
                               [&](const Vector3& corner) { return pose.apply(corner); });
    }
    std::ranges::sort(mesh, {}, [](const Facet& facet) { return facet.middle().x; });
    QPainter painter(&widget);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setOpacity(widget.isEnabled() ? 1 : 0.12);
    painter.translate(QRectF(widget.rect()).center());
    const double scale = std::min(widget.width(), widget.height()) / 2.05;
    for (const auto& [corners, colour] : mesh) {
        const Vector3 normal = (corners[2] - corners[0]).cross(corners[3] - corners[1]).normalised();
        if (normal.x > 0) {
            const QColor lit = colour.darker(
                static_cast<int>(100 / (0.62 + 0.38 * normal.dot(Vector3{2, 1, 1.5}.normalised()))));
            QPolygonF outline;
            for (const Vector3& corner : corners) {
                outline << QPointF(-corner.y, -corner.z) * scale;
            }
            painter.setPen(widget.isEnabled() ? QPen(lit, 0.8) : QPen(Qt::NoPen)); // closes the seams
            painter.setBrush(lit);
            painter.drawPolygon(outline);
        }
    }
}

} // namespace

HeadView::HeadView() {
    setMinimumSize(kSize);
    setAccessibleName(tr("The tracked head, as in a mirror"));
    setToolTip(accessibleName());
}

void HeadView::showPose(const Orientation& pose) {
    // Less would not show, and a tracker at rest would keep it painting.
    if ((pose_.inverse() * pose).turn().length() > (0.5_deg).radians()) {
        pose_ = pose;
        update();
    }
}

void HeadView::paintEvent(QPaintEvent* /*event*/) {
    static const Mesh mesh = headMesh();
    paintMesh(*this, mesh, pose_);
}

CoverageView::CoverageView() {
    setMinimumSize(kSize);
    setAccessibleName(tr("The directions covered so far"));
}

void CoverageView::showPose(const Orientation& pose) {
    pose_ = pose;
    update();
}

void CoverageView::showCovered(std::vector<bool> covered) {
    covered_ = std::move(covered);
    update();
}

void CoverageView::paintEvent(QPaintEvent* /*event*/) {
    const std::vector<Vector3> cells = evenDirections(CompassFit::kCells);
    Mesh mesh;
    addBlob(mesh, {}, {0.85, 0.85, 0.85}, 40, colours::kGroove);
    for (Facet& facet : mesh) {
        const std::size_t cell = nearestOf(cells, facet.middle());
        facet.colour = cell < covered_.size() && covered_[cell] ? colours::kAccent : facet.colour;
    }
    paintMesh(*this, mesh, pose_);
}

} // namespace periphon
