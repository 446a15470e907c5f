#include "app/window/seek_bar.h"

#include "app/session/timecode.h"
#include "app/window/theme.h"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

namespace periphon {
namespace {

constexpr double kStepsPerSecond = 1000;

int stepsOf(double seconds) {
    return static_cast<int>(std::min(seconds * kStepsPerSecond, 2e9));
}

} // namespace

SeekBar::SeekBar(QWidget* parent) : QAbstractSlider(parent) {
    setOrientation(Qt::Horizontal);
    setAccessibleName(tr("Position"));
    setFocusPolicy(Qt::TabFocus);
    setMouseTracking(true);
    setSingleStep(stepsOf(1));
    setPageStep(stepsOf(10));
    setCursor(Qt::PointingHandCursor);
    connect(this, &QAbstractSlider::valueChanged, this,
            [this](int steps) { emit seekRequested(steps / kStepsPerSecond); });
}

void SeekBar::showTime(double seconds, double duration) {
    if (!isSliderDown()) {
        const QSignalBlocker onlyShow(this);
        setMaximum(stepsOf(duration));
        setValue(stepsOf(seconds));
    }
}

QRectF SeekBar::groove() const {
    return {kMargin, height() / 2.0 - 1, width() - 2 * kMargin, 4};
}

void SeekBar::showLevels(std::shared_ptr<const Levels> levels) {
    levels_ = std::move(levels);
    levelsPainted_ = {};
    update();
}

void SeekBar::paintLevels() {
    constexpr double kShownDecibels = 30;
    levelsPainted_ = QPixmap(size() * devicePixelRatioF());
    levelsPainted_.setDevicePixelRatio(devicePixelRatioF());
    levelsPainted_.fill(Qt::transparent);
    QPainter painter(&levelsPainted_);
    const QRectF bar = groove();
    const double width = bar.width() * levels_->stretchSeconds * kStepsPerSecond / maximum();
    for (const bool overs : {false, true}) {
        for (std::size_t index = 0; index < levels_->stretches.size(); ++index) {
            const Levels::Stretch& stretch = levels_->stretches[index];
            const double share = 1 + (stretch.momentaryMax - levels_->loudness.momentaryMax) / kShownDecibels;
            const double reach = 2 + 5 * (overs ? 1 : share);
            if (overs ? stretch.isOver : share > 0) {
                painter.fillRect(QRectF(bar.left() + width * static_cast<double>(index),
                                        bar.center().y() - reach, std::max(width, overs ? 2.0 : 1.0),
                                        2 * reach) &
                                     bar.adjusted(0, -7, 0, 7),
                                 overs ? colours::kOver : QColor(74, 81, 91));
            }
        }
    }
}

void SeekBar::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (levels_ && maximum() > 0) {
        if (levelsPainted_.size() != size() * devicePixelRatioF()) {
            paintLevels();
        }
        painter.drawPixmap(0, 0, levelsPainted_);
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colours::kGroove);
    QRectF bar = groove();
    painter.drawRoundedRect(bar, 2, 2);
    if (maximum() > 0) {
        bar.setWidth(bar.width() * value() / maximum());
        painter.setBrush(colours::kAccent);
        painter.drawRoundedRect(bar, 2, 2);
        painter.setBrush(hasFocus() ? colours::kAccent : colours::kText);
        painter.drawEllipse(QPointF(bar.right(), bar.center().y()), 5.5, 5.5);
    }
}

void SeekBar::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) {
        setSliderDown(true);
        mouseMoveEvent(event);
    }
}

void SeekBar::mouseMoveEvent(QMouseEvent* event) {
    const double share = std::clamp((event->position().x() - groove().left()) / groove().width(), 0.0, 1.0);
    if (isSliderDown()) {
        setValue(static_cast<int>(share * maximum()));
    } else if (maximum() > 0) {
        QToolTip::showText(mapToGlobal(QPoint(event->position().toPoint().x() - 20, -46)),
                           clockText(share * maximum() / kStepsPerSecond), this);
    }
}

void SeekBar::mouseReleaseEvent(QMouseEvent* /*event*/) {
    setSliderDown(false);
}

} // namespace periphon
