#pragma once

#include "hrir/head_design.h"

#include <QWidget>

#include <memory>

namespace periphon {

/// Each ear's response through the filters, over the measured head's.
class ResponsePlot : public QWidget {
    Q_OBJECT

public:
    ResponsePlot();

    void showHead(std::shared_ptr<const HeadDesign> head);
    void showDirection(int index);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QPointF pointAt(double hertz, double decibels) const;
    void paintGrid(QPainter& painter) const;
    QPolygonF curveOf(const std::vector<double>& power) const;

    std::shared_ptr<const HeadDesign> head_;
    int direction_ = 0;
};

} // namespace periphon
