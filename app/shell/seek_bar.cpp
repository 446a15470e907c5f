#include "app/shell/seek_bar.h"

#include "app/session/clock_text.h"
#include "app/widgets/actions.h"
#include "app/widgets/theme.h"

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
    return {TimeAxis::kMargin, height() / 2.0 - 1, axis().length(), 4};
}

void SeekBar::showLevels(std::shared_ptr<const Levels> levels) {
    levels_ = std::move(levels);
    levelsPainted_ = {};
    update();
}

void SeekBar::showReview(const Review& review) {
    review_ = review;
    update();
}

TimeAxis SeekBar::axis() const {
    return {width(), maximum() / kStepsPerSecond};
}

const Note* SeekBar::noteAt(QPointF point) const {
    const auto distance = [&](const Note& note) { return std::abs(axis().xOf(note.seconds) - point.x()); };
    const auto nearest = std::ranges::min_element(review_.notes, {}, distance);
    return nearest != review_.notes.end() && distance(*nearest) < 5 ? &*nearest : nullptr;
}

void SeekBar::paintReview(QPainter& painter) const {
    if (const Stretch& stretch = review_.stretch; stretch != Stretch()) {
        const QRectF band(QPointF(axis().xOf(stretch.in.value_or(0)), 1),
                          QPointF(axis().xOf(stretch.out.value_or(INFINITY)), height()));
        painter.fillRect(band, QColor(255, 255, 255, 46));
        for (const double x : {band.left(), band.right()}) {
            painter.fillRect(QRectF(x - 1, band.top(), 2, band.height()), colours::kText);
        }
    }
    if (const auto& keys = review_.looks.keys; !keys.empty()) {
        painter.fillRect(QRectF(QPointF(axis().xOf(keys.front().seconds), height() - 2),
                                QPointF(axis().xOf(keys.back().seconds), height())),
                         colours::kOver);
    }
    painter.setBrush(colours::kNote);
    for (const Note& note : review_.notes) {
        painter.drawPolygon(QPolygonF{{{-4.5, 0}, {4.5, 0}, {0, 8}}}.translated(axis().xOf(note.seconds), 0));
    }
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
        bar.setRight(axis().xOf(value() / kStepsPerSecond));
        painter.setBrush(colours::kAccent);
        painter.drawRoundedRect(bar, 2, 2);
        paintReview(painter);
        painter.setBrush(hasFocus() ? colours::kAccent : colours::kText);
        painter.drawEllipse(QPointF(bar.right(), bar.center().y()), 5.5, 5.5);
    }
}

void SeekBar::mousePressEvent(QMouseEvent* event) {
    if (const Note* note = noteAt(event->position());
        note != nullptr && event->position().y() < groove().center().y()) {
        emit noteChosen(note->id);
    } else if (event->button() == Qt::LeftButton) {
        setSliderDown(true);
        mouseMoveEvent(event);
    }
}

void SeekBar::mouseMoveEvent(QMouseEvent* event) {
    const double seconds = axis().secondsAt(event->position().x());
    if (isSliderDown()) {
        setValue(stepsOf(seconds));
    } else if (maximum() > 0) {
        const Note* note = noteAt(event->position());
        QToolTip::showText(mapToGlobal(QPoint(event->position().toPoint().x() - 20, -46)),
                           literalToolTip(clockText(seconds) +
                                          (note != nullptr ? "  " + note->text.simplified().left(80) : "")),
                           this);
    }
}

void SeekBar::mouseReleaseEvent(QMouseEvent* /*event*/) {
    setSliderDown(false);
}

} // namespace periphon
