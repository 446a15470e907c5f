#pragma once

#include "app/shell/seek_bar.h"

#include <QWidget>

#include <optional>

namespace periphon {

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
    TimeAxis axis() const { return timeline_.axis(); }
    std::optional<double> keyAt(double x) const;

    StemsFeature& feature_;
    const SeekBar& timeline_;
    std::optional<double> held_;
    std::optional<double> heldOver_; // applied on release, so that a drag deletes no keys
};

} // namespace periphon
