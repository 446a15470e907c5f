#include "app/widgets/peak_bars.h"

#include "app/widgets/theme.h"
#include "engine/dsp/levels.h"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

namespace periphon {
namespace {

constexpr double kScaleWidth = 28;
constexpr double kLightHeight = 6;
constexpr double kTextHeight = 16;

} // namespace

QString levelText(double decibels) {
    return std::isfinite(decibels) && decibels > -100
               ? QString::number(std::round(10 * decibels) / 10 + 0.0, 'f', 1).replace('-', QChar(0x2212))
               : QString(QChar(0x2013));
}

PeakBars::PeakBars() {
    setMinimumSize(120, 76);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setAccessibleName(tr("Peak meters"));
}

void PeakBars::showBars(std::vector<Bar> bars, double rangeDecibels) {
    bars_ = std::move(bars);
    range_ = rangeDecibels;
    update();
}

QRectF PeakBars::field() const {
    return QRectF(rect()).adjusted(kScaleWidth, kTextHeight + kLightHeight + 3, 0, -kTextHeight - 2);
}

std::vector<QRectF> PeakBars::columns() const {
    constexpr double kGap = 6;
    constexpr double kWidest = 76;
    const auto gaps = static_cast<double>(std::ranges::count(bars_, true, &Bar::followsGap));
    const double pitch =
        std::min(kWidest, (field().width() - kGap * gaps) / std::max<double>(1, bars_.size()));
    std::vector<QRectF> columns;
    double left = field().left();
    for (const Bar& bar : bars_) {
        left += bar.followsGap ? kGap : 0;
        columns.emplace_back(left, field().top(), std::max(1.0, pitch - std::clamp(pitch / 6, 1.0, 4.0)),
                             field().height());
        left += pitch;
    }
    return columns;
}

double PeakBars::heightOf(double decibels) const {
    return field().top() + field().height() * std::clamp(-decibels / range_, 0.0, 1.0);
}

void PeakBars::paintScale(QPainter& painter) const {
    int step = 3;
    while (step * field().height() / range_ < 20) {
        step *= 2;
    }
    for (int down = 0; down <= range_; down += step) {
        const double y = std::round(heightOf(-down));
        painter.setPen(colours::kQuietText);
        painter.drawText(QRectF(0, y - 8, kScaleWidth - 5, 16), Qt::AlignRight | Qt::AlignVCenter,
                         levelText(-down).chopped(2));
        painter.fillRect(QRectF(kScaleWidth, y, field().width(), 1), QColor(22, 24, 27, 140));
    }
}

void PeakBars::paintBar(QPainter& painter, const Bar& bar, const QRectF& column) const {
    const double sign = bar.isReduction ? -1 : 1;
    const double now = sign * decibelsOf(bar.isReduction ? std::max(1.0F, bar.level.now) : bar.level.now);
    const double held = sign * decibelsOf(bar.isReduction ? std::max(1.0F, bar.level.held) : bar.level.held);
    const bool hasClipped = !bar.isReduction && bar.level.hasClipped();
    const auto between = [&](double top, double bottom) {
        return QRectF(column.left(), top, column.width(), std::max(0.0, bottom - top));
    };
    painter.fillRect(column, QColor(16, 18, 20));
    if (bar.isReduction) {
        painter.fillRect(between(column.top(), heightOf(now)), colours::kAlert);
    } else {
        painter.fillRect(between(heightOf(now), column.bottom()), colours::kAccent);
        painter.fillRect(between(heightOf(now), heightOf(-6)), colours::kAlert);
        painter.fillRect(between(column.top() - kLightHeight - 2, column.top() - 2),
                         hasClipped ? colours::kOver : colours::kGroove);
    }
    if (held > -range_ && (!bar.isReduction || held < 0)) {
        painter.fillRect(between(heightOf(held), heightOf(held) + 2), colours::kText);
    }
    if (column.width() >= painter.fontMetrics().horizontalAdvance("-00.0")) {
        painter.setPen(hasClipped ? colours::kOver : colours::kText);
        painter.drawText(between(0, kTextHeight), Qt::AlignCenter, levelText(held));
    }
}

void PeakBars::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    QFont small = font();
    small.setPixelSize(10);
    painter.setFont(small);
    const std::vector<QRectF> places = columns();
    double freeFrom = 0;
    for (std::size_t index = 0; index < bars_.size(); ++index) {
        paintBar(painter, bars_[index], places[index]);
        // Names that would run into each other are left out.
        const double width = painter.fontMetrics().horizontalAdvance(bars_[index].name);
        const QRectF name(places[index].center().x() - width / 2, height() - kTextHeight, width, kTextHeight);
        if (name.left() >= freeFrom) {
            painter.setPen(colours::kQuietText);
            painter.drawText(name, Qt::AlignCenter | Qt::TextDontClip, bars_[index].name);
            freeFrom = name.right() + 3;
        }
    }
    paintScale(painter);
}

void PeakBars::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) {
        emit clicked();
    }
}

bool PeakBars::event(QEvent* event) {
    if (event->type() == QEvent::ToolTip) {
        const auto& help = static_cast<QHelpEvent&>(*event);
        const std::vector<QRectF> places = columns();
        const auto index =
            std::ranges::count_if(places, [&](const QRectF& place) { return place.left() <= help.x(); }) - 1;
        if (index >= 0) {
            QToolTip::showText(help.globalPos(),
                               tr("%1: at most %2 dB. Click to clear.")
                                   .arg(bars_[index].name, levelText(decibelsOf(bars_[index].level.held))),
                               this);
        }
    }
    return QWidget::event(event);
}

} // namespace periphon
