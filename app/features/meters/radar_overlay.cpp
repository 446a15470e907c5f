#include "app/features/meters/radar_overlay.h"

#include "app/features/meters/meters_feature.h"
#include "video/picture/heat_colours.h"
#include "video/view/sphere_view.h"

#include <QPainter>

namespace periphon {
namespace {

constexpr int kArrowSize = 40;
constexpr double kHeatForAnArrow = 0.55;

} // namespace

RadarOverlay::RadarOverlay(SphereView& view, MetersFeature& feature, std::function<bool()> isTurning)
    : QObject(&view), feature_(feature), isTurning_(std::move(isTurning)) {
    const Metering& metering = feature.metering;
    const auto show = [&] {
        view.setHeat(metering.showsRadar() ? heatImage(metering.radar(), metering.choice().radarOpacity)
                                           : QImage());
    };
    connect(&metering, &Metering::radarChanged, this, show);
    connect(&metering, &Metering::changed, this, show);
    view.addOverlay(*this);
}

const QImage& RadarOverlay::arrow(double radians, double heat, double pixelRatio) {
    const long turn = std::lround(Degrees::fromRadians(radians).value() / 10);
    const long warmth = std::lround(heat * 8);
    QImage& image = arrows_[{turn, warmth, pixelRatio}];
    if (image.isNull()) {
        image = blankMark({kArrowSize, kArrowSize}, pixelRatio);
        QPainter painter(&image);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.translate(kArrowSize / 2.0, kArrowSize / 2.0);
        painter.rotate(10.0 * static_cast<double>(turn));
        painter.setPen(QPen(QColor(0, 0, 0, 150), 1.5));
        painter.setBrush(heatColour(static_cast<double>(warmth) / 8));
        painter.drawPolygon(QPolygonF{{{15, 0}, {-9, 13}, {-3, 0}, {-9, -13}}});
    }
    return image;
}

void RadarOverlay::addMarks(const View& view, std::vector<Mark>& marks) {
    if (!feature_.metering.showsRadar()) {
        return;
    }
    for (const auto& [direction, heat] : feature_.metering.radar().spots) {
        if (heat < kHeatForAnArrow || view.pointOf(direction)) {
            continue;
        }
        // Point the way that the head must turn. For a source behind, that is sideways and not overhead.
        const Direction seen = Direction::of(view.viewpoint.head().inverse().apply(direction.unitVector()));
        const QPointF way(-seen.azimuth.value(), -seen.elevation.value());
        const QSizeF room = (view.size - QSizeF(kArrowSize + 8, kArrowSize + 8)) / 2;
        const double reach =
            1 / std::max(std::abs(way.x()) / room.width(), std::abs(way.y()) / room.height());
        marks.push_back({arrow(std::atan2(way.y(), way.x()), heat, view.pixelRatio),
                         QRectF({}, view.size).center() + way * reach});
    }
}

std::optional<Direction> RadarOverlay::spotAt(const View& view, QPointF point) const {
    if (feature_.metering.showsRadar() && isTurning_()) {
        for (const RadarPicture::Spot& spot : feature_.metering.radar().spots) {
            if (angleBetween(spot.direction, view.directionAt(point)) < 9_deg) {
                return spot.direction;
            }
        }
    }
    return std::nullopt;
}

void RadarOverlay::press(const View& view, QPointF point) {
    grabbed_ = spotAt(view, point).value_or(view.directionAt(point));
    turnWhenGrabbed_ = feature_.document.mix().turn.pose;
}

// Use the rotation that moves the spot to the pointer without rolling it, so a level drag changes only the
// yaw.
void RadarOverlay::drag(const View& view, QPointF point) {
    const Pose exact = (Orientation::facing(view.directionAt(point)) *
                        Orientation::facing(grabbed_).inverse() * turnWhenGrabbed_.orientation())
                           .angles();
    const auto tidy = [](Degrees angle) { return Degrees(std::round(10 * angle.value()) / 10 + 0.0); };
    feature_.document.editMix(tr("the rotation"), [&](MixSettings& mix) {
        mix.turn.pose = {tidy(exact.yaw), tidy(exact.pitch), tidy(exact.roll)};
    });
}

} // namespace periphon
