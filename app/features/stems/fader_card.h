#pragma once

#include "engine/mix/stem.h"
#include "video/view/overlay.h"

namespace periphon {

/// The small faders that stand beside a puck.
class FaderCard {
public:
    /// The card is placed on whichever side of `puck` has room.
    FaderCard(std::vector<Fader> faders, QPointF puck, QSizeF view);

    QRectF area() const { return area_; }
    Fader faderAt(QPointF point) const;
    double valueAt(Fader fader, QPointF point) const;

    /// A cache key for the card's image.
    QString state(const Stem& stem, double seconds) const;
    QImage paint(const Stem& stem, double seconds, double pixelRatio) const;

private:
    std::vector<Fader> faders_;
    QRectF area_;
};

} // namespace periphon
