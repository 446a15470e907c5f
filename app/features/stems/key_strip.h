#pragma once

#include "app/widgets/time_axis.h"

#include <QWidget>

#include <optional>

namespace periphon {

class SeekBar;
struct StemsFeature;

/// The chosen stem above the timeline: when it sounds, and its keys. A click on a key goes there, a drag
/// moves it, and a right click deletes it.
class KeyStrip : public QWidget {
public:
    KeyStrip(StemsFeature& feature, const SeekBar& timeline);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    TimeAxis axis() const;
    std::optional<double> keyAt(double x) const;

    StemsFeature& feature_;
    const SeekBar& timeline_;
    std::optional<double> held_;
    std::optional<double> heldOver_; // it moves on release, so that it deletes no key on its way
};

} // namespace periphon
