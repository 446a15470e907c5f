#pragma once

#include "app/project/review.h"
#include "app/widgets/time_axis.h"
#include "engine/measure/level_survey.h"

#include <QAbstractSlider>

namespace periphon {

/// A slim timeline. A press goes straight to that time, a drag scrubs, and the wheel zooms.
class SeekBar : public QAbstractSlider {
    Q_OBJECT

public:
    explicit SeekBar(QWidget* parent = nullptr);

    /// When zoomed in, the bar scrolls to keep the playhead in view.
    void showTime(double seconds, double duration);
    /// Draws the loudness over time behind the bar, with overs in red. Null draws nothing.
    void showLevels(std::shared_ptr<const Levels> levels);
    /// Notes are marks above the bar, in and out points a band, and the recorded look a line below.
    void showReview(const Review& review);
    /// Zooms around the playhead. A factor above 1 zooms in, and 0 shows the whole.
    void zoom(double factor);
    TimeAxis axis() const;
    QSize sizeHint() const override { return {200, 16}; }

signals:
    void seekRequested(double seconds);
    void noteChosen(const QString& id);
    void noteMenuWanted(const QString& id, QPoint onScreen);
    void menuWanted(QPoint onScreen);
    /// `note` is null unless the pointer is on a note's mark.
    void hovered(double seconds, int x, const periphon::Note* note);
    void unhovered();
    void axisChanged();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void leaveEvent(QEvent* /*event*/) override { emit unhovered(); }
    void hideEvent(QHideEvent* /*event*/) override { emit unhovered(); }

private:
    double duration() const;
    void zoomAbout(double seconds, double factor);
    void showStretch(double startSeconds, double zoom);
    QRectF groove() const;
    void paintLevels();
    void paintReview(QPainter& painter) const;
    const Note* noteAt(QPointF point) const;

    std::shared_ptr<const Levels> levels_;
    QPixmap levelsPainted_;
    Review review_;
    double zoom_ = 1;
    double startSeconds_ = 0;
};

} // namespace periphon
