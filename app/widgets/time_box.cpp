#include "app/widgets/time_box.h"

#include <QLineEdit>
#include <QTimer>
#include <QToolTip>

namespace periphon {

TimeBox::TimeBox(Meaning meaning, std::function<Timebase()> timebase)
    : meaning_(meaning), timebase_(std::move(timebase)) {
    setUnit(unit_);
    setKeyboardTracking(false);
    setToolTip(tr("Type %1.").arg(TypedTime::kForms));
}

void TimeBox::setUnit(TypedTime::Unit unit) {
    unit_ = unit;
    setDecimals(unit == TypedTime::Unit::InSeconds
                    ? 9
                    : 3); // more than are shown, so that a frame's time stays exact
}

void TimeBox::onTyping(const std::function<void(bool)>& tell) {
    connect(lineEdit(), &QLineEdit::textChanged, this,
            [this, tell](const QString& text) { tell(valueOf(text).has_value()); });
}

std::optional<double> TimeBox::valueOf(const QString& text) const {
    if (text == textFromValue(value())) { // the text is rounded, and must not round the value
        return value();
    }
    const std::optional<TypedTime> time = TypedTime::fromText(text);
    if (!time) {
        return std::nullopt;
    }
    const Timebase timebase = timebase_();
    const std::optional<double> seconds =
        meaning_ == Meaning::Position ? time->position(timebase) : time->length(timebase.frameRate, unit_);
    const double typed = seconds.value_or(NAN) / TypedTime::secondsIn(unit_, timebase.frameRate);
    return typed >= minimum() && typed <= maximum()
               ? std::optional(QString::number(typed, 'f', decimals()).toDouble())
               : std::nullopt;
}

// Never return Invalid: Qt would drop the offending keys, and the remaining text would be read as another
// number.
QValidator::State TimeBox::validate(QString& text, int& /*cursor*/) const {
    return valueOf(text) ? QValidator::Acceptable : QValidator::Intermediate;
}

void TimeBox::fixup(QString& text) const {
    if (!valueOf(text)) {
        QTimer::singleShot(0, this, [this] { // a change of focus, which may be under way, would hide it
            QToolTip::showText(mapToGlobal(rect().bottomLeft()),
                               tr("That time cannot be used.") + " " + toolTip());
        });
    }
}

double TimeBox::valueFromText(const QString& text) const {
    return valueOf(text).value_or(value());
}

QString TimeBox::textFromValue(double value) const {
    QLocale numbers = locale();
    numbers.setNumberOptions(QLocale::OmitGroupSeparator);
    return unit_ == TypedTime::Unit::InSeconds ? numbers.toString(value, 'f', 3) + " s"
                                               : numbers.toString(value, 'f', 2);
}

} // namespace periphon
