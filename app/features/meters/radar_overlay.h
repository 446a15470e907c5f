#pragma once

#include "engine/mix/mix_settings.h"
#include "video/view/overlay.h"

#include <QObject>

#include <map>

namespace periphon {

struct MetersFeature;
class SphereView;

/// Draws the radar over a view, with arrows to loud sources outside the view. Dragging a spot rotates the
/// sound field.
class RadarOverlay final : public QObject, public Overlay {
public:
    /// Spots can be dragged while `isTurning` returns true; otherwise a drag looks around.
    RadarOverlay(SphereView& view, MetersFeature& feature, std::function<bool()> isTurning);

    void addMarks(const View& view, std::vector<Mark>& marks) override;
    bool covers(const View& view, QPointF point) const override { return spotAt(view, point).has_value(); }
    void press(const View& view, QPointF point) override;
    void drag(const View& view, QPointF point) override;

private:
    std::optional<Direction> spotAt(const View& view, QPointF point) const;
    const QImage& arrow(double radians, double heat, double pixelRatio);

    MetersFeature& feature_;
    std::function<bool()> isTurning_;
    std::map<std::tuple<long, long, double>, QImage> arrows_;
    Direction grabbed_;
    Pose turnWhenGrabbed_;
};

} // namespace periphon
