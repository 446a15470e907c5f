#include "app/features/monitor/response_plot.h"

#include "app/widgets/theme.h"

#include <QPainter>

#include <numeric>

namespace periphon {
namespace {

constexpr double kLowestHertz = 50;
constexpr double kHighestHertz = 20'000;
constexpr double kTopDecibels = 20;
constexpr double kBottomDecibels = -40;
constexpr QMarginsF kMargins(44, 22, 8, 20);
constexpr QColor kGrid(46, 51, 58);

constexpr QColor kRightEar = colours::kAlert;

} // namespace

ResponsePlot::ResponsePlot() {
    setMinimumSize(240, 190);
    QFont small = font();
    small.setPixelSize(10);
    setFont(small);
    setAccessibleName(tr("Frequency response of the filters and of the measured head"));
}

void ResponsePlot::showHead(std::shared_ptr<const HeadDesign> head) {
    head_ = std::move(head);
    update();
}

void ResponsePlot::showDirection(int index) {
    direction_ = index;
    update();
}

QPointF ResponsePlot::pointAt(double hertz, double decibels) const {
    const QRectF area = QRectF(rect()) - kMargins;
    return {
        area.left() + area.width() * std::log(hertz / kLowestHertz) / std::log(kHighestHertz / kLowestHertz),
        area.top() + area.height() *
                         std::clamp((kTopDecibels - decibels) / (kTopDecibels - kBottomDecibels), 0.0, 1.0)};
}

// Smoothed over a twelfth of an octave, which is finer than the ear.
QPolygonF ResponsePlot::curveOf(const std::vector<double>& power) const {
    QPolygonF curve;
    const std::ptrdiff_t bins = std::min<std::ptrdiff_t>(std::ssize(power), kHighestHertz / kBinHertz);
    for (std::ptrdiff_t bin = 1; bin < bins; ++bin) {
        const std::ptrdiff_t reach = std::min(bin / 34, bins - 1 - bin);
        const double sum =
            std::accumulate(power.begin() + bin - reach, power.begin() + bin + reach + 1, 1e-12);
        curve << pointAt(static_cast<double>(bin * kBinHertz),
                         10 * std::log10(sum / static_cast<double>(2 * reach + 1)));
    }
    return curve;
}

void ResponsePlot::paintGrid(QPainter& painter) const {
    const auto line = [&](QPointF from, QPointF to, const QRectF& box, int alignment, const QString& text) {
        painter.setPen(kGrid);
        painter.drawLine(from, to);
        painter.setPen(colours::kQuietText);
        painter.drawText(box, alignment, text);
    };
    for (const int hertz : {100, 300, 1000, 3000, 10'000}) {
        const QPointF foot = pointAt(hertz, kBottomDecibels);
        line(pointAt(hertz, kTopDecibels), foot, {foot + QPointF(-40, 2), QSizeF(80, 20)}, Qt::AlignCenter,
             hertz < 1000 ? tr("%1 Hz").arg(hertz) : tr("%1 kHz").arg(hertz / 1000));
    }
    for (int decibels = kBottomDecibels; decibels <= kTopDecibels; decibels += 10) {
        const QPointF start = pointAt(kLowestHertz, decibels);
        line(start, pointAt(kHighestHertz, decibels), {start - QPointF(56, 10), QSizeF(50, 20)},
             Qt::AlignRight | Qt::AlignVCenter, tr("%1 dB").arg(decibels));
    }
}

void ResponsePlot::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    paintGrid(painter);
    if (!head_) {
        return;
    }
    painter.setRenderHint(QPainter::Antialiasing);
    const ResponsePair& response = head_->responses.at(direction_);
    QPointF key(8, 8);
    const auto addKey = [&](const QPen& pen, const QString& text) {
        painter.setPen(pen);
        painter.drawLine(key, key + QPointF(18, 0));
        painter.setPen(colours::kQuietText);
        painter.drawText(key + QPointF(24, 4), text);
        key.rx() += 32 + fontMetrics().horizontalAdvance(text);
    };
    for (int ear = 0; ear < 2; ++ear) {
        QColor colour = ear == 0 ? colours::kAccent : kRightEar;
        painter.setPen(QPen(colour, 1.6));
        painter.drawPolyline(curveOf(response.filtered.at(ear)));
        addKey(painter.pen(), ear == 0 ? tr("left") : tr("right"));
        colour.setAlpha(70);
        painter.setPen(QPen(colour, 5, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter.drawPolyline(curveOf(response.measured.at(ear)));
    }
    addKey(response.measured[0].empty() ? QPen(Qt::NoPen) : QPen(QColor(255, 255, 255, 70), 5),
           response.measured[0].empty() ? tr("ready-made filters") : tr("measured HRTF"));
}

} // namespace periphon
