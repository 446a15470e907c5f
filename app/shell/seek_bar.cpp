#include "app/shell/seek_bar.h"

#include "app/widgets/label_colours.h"
#include "app/widgets/theme.h"

#include <QMouseEvent>
#include <QPainter>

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
    if (isSliderDown()) {
        return;
    }
    const bool hasNewLength = stepsOf(duration) != maximum();
    const bool hasMoved = stepsOf(seconds) != value();
    {
        const QSignalBlocker blocker(this);
        setMaximum(stepsOf(duration));
        setValue(stepsOf(seconds));
    }
    if (hasNewLength) {
        showStretch(0, 1);
    } else if (hasMoved && zoom_ > 1 && !axis().shows(seconds)) {
        showStretch(seconds - axis().spanSeconds / 10, zoom_);
    }
}

double SeekBar::duration() const {
    return maximum() / kStepsPerSecond;
}

void SeekBar::zoom(double factor) {
    zoomAbout(value() / kStepsPerSecond, factor);
}

void SeekBar::zoomAbout(double seconds, double factor) {
    constexpr double kShortestSeconds = 1;
    const double next = std::clamp(zoom_ * factor, 1.0, std::max(1.0, duration() / kShortestSeconds));
    showStretch(seconds - (seconds - startSeconds_) * zoom_ / next, next);
}

void SeekBar::showStretch(double startSeconds, double zoom) {
    zoom_ = zoom;
    startSeconds_ = std::clamp(startSeconds, 0.0, duration() - duration() / zoom);
    levelsPainted_ = {};
    update();
    emit axisChanged();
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
    return {width(), duration() / zoom_, startSeconds_};
}

const Note* SeekBar::noteAt(QPointF point) const {
    const auto distance = [&](const Note& note) {
        return axis().shows(note.seconds) ? std::abs(axis().xOf(note.seconds) - point.x()) : INFINITY;
    };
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
    for (const Note& note : review_.notes) {
        const double x = axis().xOf(note.seconds);
        painter.setBrush(note.isDone ? colours::kQuietText : labelColour(note.colour));
        painter.drawRect(QRectF(x, 0, axis().xOf(note.endSeconds.value_or(note.seconds)) - x, 2.5));
        if (axis().shows(note.seconds)) {
            painter.drawPolygon(QPolygonF{{{-4.5, 0}, {4.5, 0}, {0, 8}}}.translated(x, 0));
        }
    }
}

void SeekBar::paintLevels() {
    constexpr double kShownDecibels = 30;
    levelsPainted_ = QPixmap(size() * devicePixelRatioF());
    levelsPainted_.setDevicePixelRatio(devicePixelRatioF());
    levelsPainted_.fill(Qt::transparent);
    QPainter painter(&levelsPainted_);
    const QRectF bar = groove();
    const double width = bar.width() * levels_->stretchSeconds / axis().spanSeconds;
    const double left = bar.left() - bar.width() * startSeconds_ / axis().spanSeconds;
    for (const bool overs : {false, true}) {
        for (std::size_t index = 0; index < levels_->stretches.size(); ++index) {
            const Levels::Stretch& stretch = levels_->stretches[index];
            const double share = 1 + (stretch.momentaryMax - levels_->loudness.momentaryMax) / kShownDecibels;
            const double reach = 2 + 5 * (overs ? 1 : share);
            if (overs ? stretch.isOver : share > 0) {
                painter.fillRect(QRectF(left + width * static_cast<double>(index), bar.center().y() - reach,
                                        std::max(width, overs ? 2.0 : 1.0), 2 * reach) &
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
        if (zoom_ > 1) { // which part of the whole is shown
            const TimeAxis whole{width(), duration()};
            painter.fillRect(
                QRectF(whole.xOf(startSeconds_), height() - 2, std::max(8.0, whole.length() / zoom_), 2),
                colours::kQuietText);
        }
        painter.setBrush(hasFocus() ? colours::kAccent : colours::kText);
        painter.drawEllipse(QPointF(bar.right(), bar.center().y()), 5.5, 5.5);
    }
}

void SeekBar::mousePressEvent(QMouseEvent* event) {
    emit unhovered();
    if (event->button() != Qt::LeftButton) {
        return;
    }
    if (const Note* note = noteAt(event->position());
        note != nullptr && event->position().y() < groove().center().y()) {
        emit noteChosen(note->id);
    } else {
        setSliderDown(true);
        mouseMoveEvent(event);
    }
}

void SeekBar::mouseMoveEvent(QMouseEvent* event) {
    const double seconds = axis().secondsAt(event->position().x());
    if (isSliderDown()) {
        setValue(stepsOf(seconds));
    } else if (maximum() > 0) {
        emit hovered(seconds, event->pos().x(), noteAt(event->position()));
    }
}

// The wheel zooms. Sideways or with Shift, it scrolls.
void SeekBar::wheelEvent(QWheelEvent* event) {
    const QPointF notches = QPointF(event->angleDelta()) / 120;
    if (event->modifiers().testFlag(Qt::ShiftModifier) || std::abs(notches.x()) > std::abs(notches.y())) {
        showStretch(startSeconds_ - (notches.x() + notches.y()) * axis().spanSeconds / 8, zoom_);
    } else {
        zoomAbout(axis().secondsAt(event->position().x()), std::pow(1.4, notches.y()));
    }
}

void SeekBar::contextMenuEvent(QContextMenuEvent* event) {
    const bool isByMouse = event->reason() == QContextMenuEvent::Mouse;
    if (const Note* note = noteAt(event->pos()); note != nullptr && isByMouse) {
        emit noteMenuWanted(note->id, event->globalPos());
        return;
    }
    if (isByMouse) { // so that "here" in the menu is where the user clicked
        setValue(stepsOf(axis().secondsAt(event->pos().x())));
    }
    emit menuWanted(event->globalPos());
}

void SeekBar::mouseReleaseEvent(QMouseEvent* /*event*/) {
    setSliderDown(false);
}

} // namespace periphon
