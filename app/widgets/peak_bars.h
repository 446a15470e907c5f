#pragma once

#include "engine/measure/live_analysis.h"

#include <QWidget>

namespace periphon {

/// Upright peak meters beside a scale in dB, each with its held peak and a clip light. It fills any size.
class PeakBars : public QWidget {
    Q_OBJECT

public:
    struct Bar {
        QString name;
        PeakLevel level;
        bool followsGap = false;
        bool isReduction = false; ///< the bar grows down from the top
    };

    PeakBars();

    void showBars(std::vector<Bar> bars, double rangeDecibels);
    QSize sizeHint() const override { return {150, 120}; }

signals:
    void clicked();

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    QRectF field() const;
    std::vector<QRectF> columns() const;
    double heightOf(double decibels) const;
    void paintScale(QPainter& painter) const;
    void paintBar(QPainter& painter, const Bar& bar, const QRectF& column) const;

    std::vector<Bar> bars_;
    double range_ = 60;
};

/// Formats a level with a true minus sign, or as a dash for silence.
QString levelText(double decibels);

} // namespace periphon
