#pragma once

#include "app/project/review.h"
#include "app/widgets/time_axis.h"
#include "engine/measure/level_survey.h"

#include <QAbstractSlider>

namespace periphon {

/// A slim timeline. A press goes straight to that time, and a drag scrubs.
class SeekBar : public QAbstractSlider {
    Q_OBJECT

public:
    explicit SeekBar(QWidget* parent = nullptr);

    void showTime(double seconds, double duration);
    /// The course of the loudness swells round the bar, and overs are red. Null shows none.
    void showLevels(std::shared_ptr<const Levels> levels);
    /// Notes are marks above it, in and out points a band, and the recorded look a line below.
    void showReview(const Review& review);
    QSize sizeHint() const override { return {200, 16}; }

signals:
    void seekRequested(double seconds);
    void noteChosen(const QString& id);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    QRectF groove() const;
    void paintLevels();
    void paintReview(QPainter& painter) const;
    TimeAxis axis() const;
    const Note* noteAt(QPointF point) const;

    std::shared_ptr<const Levels> levels_;
    QPixmap levelsPainted_;
    Review review_;
};

} // namespace periphon
