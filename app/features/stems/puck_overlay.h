#pragma once

#include "app/features/stems/fader_card.h"
#include "app/widgets/mark_cache.h"

#include <QObject>

namespace periphon {

struct StemsFeature;
class SphereView;

/// The stems as pucks on the picture; and for the chosen one, its path and its faders.
class PuckOverlay final : public QObject, public Overlay {
public:
    PuckOverlay(SphereView& view, StemsFeature& feature);

    void addMarks(const View& view, std::vector<Mark>& marks) override;
    bool covers(const View& view, QPointF point) const override;
    void press(const View& view, QPointF point) override;
    void drag(const View& view, QPointF point) override;
    void release() override;
    const Stem* stemAt(const View& view, QPointF point) const;

private:
    double seconds() const;
    std::optional<QPointF> pointOf(const View& view, const Stem& stem) const;
    std::optional<FaderCard> card(const View& view) const;
    void addPath(const View& view, const Stem& stem, std::vector<Mark>& marks);
    void addPuck(const View& view, const Stem& stem, std::vector<Mark>& marks);
    QImage dot(const Stem& stem, double radius, bool isKey, double pixelRatio);

    SphereView& view_;
    StemsFeature& feature_;
    MarkCache cache_;
    bool showsCard_ = true;
    double paintedSeconds_ = 0;

    // What is being dragged: a fader, or else the chosen puck.
    std::optional<std::pair<FaderCard, Fader>> heldFader_;
    QPointF pressedAt_;
    QPointF grip_;
    bool hasMoved_ = false;
    bool wasChosen_ = false;
};

} // namespace periphon
