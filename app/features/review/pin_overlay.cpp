#include "app/features/review/pin_overlay.h"

#include "app/features/review/review_feature.h"
#include "app/text_start.h"
#include "app/widgets/label_colours.h"
#include "app/widgets/theme.h"
#include "video/view/sphere_view.h"

#include <QPainter>
#include <QPainterPath>

namespace periphon {
namespace {

constexpr double kPinRadius = 11;
constexpr QPointF kHead(0, -22); // from the pin's point
constexpr int kWidestText = 260;
constexpr double kNearSeconds = 1.5;
constexpr std::size_t kMostPins = 12;

/// The distance in time from the note; 0 within the note's range.
double secondsFrom(const Note& note, double now) {
    return std::max({note.seconds - now, now - note.endSeconds.value_or(note.seconds), 0.0});
}

QImage pinImage(int number, const QColor& colour, const QString& text, bool isNear, bool isChosen,
                double pixelRatio) {
    QFont font;
    font.setPixelSize(13);
    const QString line = QFontMetrics(font).elidedText(text, Qt::ElideRight, kWidestText);
    const int textWidth = QFontMetrics(font).horizontalAdvance(line);
    const QSize size(std::max(30, textWidth + 18), line.isEmpty() ? 74 : 124);
    QImage image = blankMark(size, pixelRatio);
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(size.width() / 2.0, size.height() / 2.0);
    painter.setOpacity(isNear ? 1 : 0.45);
    QPainterPath pin;
    pin.addEllipse(kHead, kPinRadius, kPinRadius);
    QPainterPath point;
    point.addPolygon(QPolygonF{{{-8, -15}, {8, -15}, {0, 0}, {-8, -15}}});
    painter.setPen(QPen(isChosen ? Qt::white : QColor(0, 0, 0, 190), 1.5));
    painter.setBrush(colour);
    painter.drawPath(pin.united(point));
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(22, 24, 27, line.isEmpty() ? 0 : 215));
    const QRectF label(-size.width() / 2.0, -60, size.width(), 22);
    painter.drawRoundedRect(label, 5, 5);
    painter.setFont(font);
    painter.setPen(colours::kText);
    painter.drawText(label, Qt::AlignCenter, line);
    font.setPixelSize(number < 100 ? 12 : 8);
    font.setBold(true);
    painter.setFont(font);
    painter.setPen(colours::kBackground);
    painter.drawText(QRectF(kHead - QPointF(14, kPinRadius), QSizeF(28, 2 * kPinRadius)), Qt::AlignCenter,
                     QString::number(number));
    return image;
}

} // namespace

PinOverlay::PinOverlay(SphereView& view, ReviewFeature& feature, std::function<void()> opened)
    : QObject(&view), feature_(feature), opened_(std::move(opened)) {
    connect(&feature.reviewing, &Reviewing::changed, this, [&view] { view.update(); });
    // Over a still picture, nothing else triggers a repaint as time passes.
    connect(&feature.playhead, &Playhead::ticked, this, [this, &view] {
        if (const qint64 step = frameAt(feature_.playhead.shownSeconds(), 4);
            std::exchange(paintedStep_, step) != step && !feature_.document.project().review.notes.empty()) {
            view.update();
        }
    });
    view.addOverlay(*this);
}

std::vector<const Note*> PinOverlay::shownNotes() const {
    std::vector<const Note*> notes;
    for (const Note& note : feature_.document.project().review.notes) {
        notes.push_back(&note);
    }
    std::ranges::stable_sort(
        notes, std::greater(),
        [now = feature_.playhead.frameSeconds()](const Note* note) { return secondsFrom(*note, now); });
    notes.erase(notes.begin(), notes.end() - static_cast<std::ptrdiff_t>(std::min(notes.size(), kMostPins)));
    return notes;
}

const Note* PinOverlay::noteAt(const View& view, QPointF point) const {
    const Note* found = nullptr;
    for (const Note* note : shownNotes()) {
        const std::optional<QPointF> place = view.pointOf(note->view.look);
        found = place && QLineF(*place + kHead, point).length() < kPinRadius + 2 ? note : found;
    }
    return found;
}

void PinOverlay::addMarks(const View& view, std::vector<Mark>& marks) {
    cache_.beginFrame(view.pixelRatio);
    for (const Note* note : shownNotes()) {
        if (const std::optional<QPointF> place = view.pointOf(note->view.look)) {
            const int number = static_cast<int>(note - feature_.document.project().review.notes.data()) + 1;
            const bool isNear = secondsFrom(*note, feature_.playhead.shownSeconds()) < kNearSeconds;
            const bool isChosen = note == feature_.reviewing.chosen();
            const QString text = isNear ? startOf(note->text, 120).simplified() : QString();
            const QColor colour = note->isDone ? colours::kQuietText : labelColour(note->colour);
            const QString state =
                QString::number(4 * number + (isNear ? 2 : 0) + (isChosen ? 1 : 0)) + colour.name() + text;
            marks.push_back({cache_.image(state,
                                          [&] {
                                              return pinImage(number, colour, text, isNear, isChosen,
                                                              view.pixelRatio);
                                          }),
                             *place});
        }
    }
}

void PinOverlay::press(const View& view, QPointF point) {
    if (const Note* note = noteAt(view, point)) {
        pressedAt_ = point;
        grip_ = view.pointOf(note->view.look).value_or(point) - point;
        hasMoved_ = false;
        feature_.document.setInGesture(true);
        feature_.reviewing.select(QString(note->id));
    }
}

void PinOverlay::drag(const View& view, QPointF point) {
    hasMoved_ = hasMoved_ || QLineF(pressedAt_, point).length() > 3;
    if (hasMoved_) {
        feature_.reviewing.moveTo(view.directionAt(point + grip_));
    }
}

void PinOverlay::release() {
    feature_.document.setInGesture(false);
    if (const Note* note = feature_.reviewing.chosen(); note != nullptr && !hasMoved_) {
        feature_.reviewing.choose(QString(note->id));
        opened_();
    }
}

} // namespace periphon
