#pragma once

#include "video/view/overlay.h"

#include <QElapsedTimer>
#include <QTimer>

namespace periphon {

class Loader;
class OutputControl;
class SphereView;

/// Tells over the picture how the film is being decoded and drawn, and what has been dropped.
class StatisticsOverlay final : public QObject, public Overlay {
public:
    /// The view owns the overlay.
    StatisticsOverlay(SphereView& view, const Loader& loader, const OutputControl& output);

    void setShown(bool isShown);
    /// Empty while it is hidden.
    const QStringList& lines() const { return lines_; }

    void addMarks(const View& view, std::vector<Mark>& marks) override;
    bool covers(const View& /*view*/, QPointF /*point*/) const override { return false; }
    void press(const View& /*view*/, QPointF /*point*/) override {}

private:
    QStringList pictureLines();
    QString soundLine() const;
    void refresh();

    SphereView& view_;
    const Loader& loader_;
    const OutputControl& output_;
    QTimer timer_;
    QElapsedTimer sinceCounted_;
    int framesCounted_ = 0;
    QStringList lines_;
    QImage image_;
};

} // namespace periphon
