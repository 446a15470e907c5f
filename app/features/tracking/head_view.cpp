#include "app/features/tracking/head_view.h"

#include "app/features/tracking/head_mesh.h"
#include "app/widgets/theme.h"
#include "engine/sphere/coverage.h"
#include "tracker/motion/compass_fit.h"

#include <QPainter>

namespace periphon {
namespace {

constexpr QSize kSize(150, 150);

/// As a mirror in front shows it: X comes towards the viewer, and left stays on the left.
void paintMesh(QWidget& widget, Mesh mesh, const Orientation& pose) {
    for (Facet& facet : mesh) {
        std::ranges::transform(facet.corners, facet.corners.begin(),
                               [&](const Vector3& corner) { return pose.apply(corner); });
    }
    std::ranges::sort(mesh, {}, [](const Facet& facet) { return facet.middle().x; });
    // Drawn at twice the size and scaled down, which is quicker than smoothing each facet, and leaves no
    // seams.
    QImage large(widget.size() * 2 * widget.devicePixelRatioF(), QImage::Format_ARGB32_Premultiplied);
    large.fill(Qt::transparent);
    QPainter painter(&large);
    painter.translate(QRectF(large.rect()).center());
    const double scale = std::min(large.width(), large.height()) / 2.0;
    for (const auto& [corners, colour] : mesh) {
        const Vector3 normal = (corners[2] - corners[0]).cross(corners[3] - corners[1]).normalised();
        if (normal.x > 0) {
            const QColor lit =
                colour.darker(static_cast<int>((widget.isEnabled() ? 100 : 135) /
                                               (0.6 + 0.4 * normal.dot(Vector3{1.4, 1, 1.1}.normalised()))));
            QPolygonF outline;
            for (const Vector3& corner : corners) {
                outline << QPointF(-corner.y, -corner.z) * scale;
            }
            painter.setPen(QPen(lit, 0));
            painter.setBrush(lit);
            painter.drawPolygon(outline);
        }
    }
    painter.end();
    QPainter screen(&widget);
    screen.setRenderHint(QPainter::SmoothPixmapTransform);
    screen.drawImage(widget.rect(), large);
}

} // namespace

HeadView::HeadView() {
    setMinimumSize(kSize);
    setAccessibleName(tr("The tracked head, as in a mirror"));
    setToolTip(accessibleName());
}

void HeadView::showPose(const Orientation& pose) {
    // Ignore turns under 1°: they are invisible, and a resting tracker's noise would cause constant repaints.
    if ((pose_.inverse() * pose).turn().length() > (1_deg).radians()) {
        pose_ = pose;
        update();
    }
}

void HeadView::paintEvent(QPaintEvent* /*event*/) {
    static const Mesh mesh = headMesh();
    paintMesh(*this, mesh, isEnabled() ? pose_ : Pose{25_deg}.orientation());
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
