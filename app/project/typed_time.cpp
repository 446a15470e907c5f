#include "app/project/typed_time.h"

#include "app/project/choice_text.h"

#include <QRegularExpression>

namespace periphon {

std::optional<TypedTime> TypedTime::fromText(const QString& text) {
    static const QRegularExpression timecodeForm(R"(^\d{1,2}([:;.]\d{1,2}){2}[:;.]\d{1,3}$)");
    static const QRegularExpression clockForm(
        R"(^(?:(\d{1,3}):(?=[0-5]?\d:))?(\d{1,4}):([0-5]?\d(?:\.\d*)?)$)");
    static const QRegularExpression numberForm(
        R"(^((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(|ms|s|sec|seconds?|f|fr|frames?)$)");

    QString rest = text.toLower().remove(' ').replace(',', '.').replace(QChar(0x2212), '-');
    TypedTime time;
    time.sign_ = rest.startsWith('-') ? -1 : rest.startsWith('+') ? 1 : 0;
    rest.remove(0, std::abs(time.sign_));
    // "1:02:03.5" matches both forms, and is read as a clock time.
    if (const auto clock = clockForm.match(rest); clock.hasMatch()) {
        time.isClock_ = true;
        time.amount_ =
            3600 * clock.captured(1).toInt() + 60 * clock.captured(2).toInt() + clock.captured(3).toDouble();
        return time;
    }
    if (rest.contains(timecodeForm)) {
        time.timecode_ = Timecode::fromText(rest.toStdString());
        return time;
    }
    const auto number = numberForm.match(rest);
    bool isNumber = false;
    time.amount_ = number.captured(1).toDouble(&isNumber);
    if (const QString unit = number.captured(2); !unit.isEmpty()) {
        time.unit_ = unit == "ms"           ? Unit::InMilliseconds
                     : unit.startsWith('f') ? Unit::InFrames
                                            : Unit::InSeconds;
    }
    return isNumber ? std::optional(time) : std::nullopt;
}

double TypedTime::secondsIn(Unit unit, double frameRate) {
    return unit == Unit::InFrames ? 1 / frameRate : unit == Unit::InMilliseconds ? 0.001 : 1;
}

std::optional<double> TypedTime::length(double frameRate, Unit bare) const {
    const double sign = sign_ < 0 ? -1 : 1;
    if (!timecode_) {
        return sign * amount_ * secondsIn(isClock_ ? Unit::InSeconds : unit_.value_or(bare), frameRate);
    }
    const int base = Timebase{frameRate}.base();
    if (!timecode_->fits(base)) {
        return std::nullopt;
    }
    return sign * static_cast<double>(timecode_->frame(base)) / frameRate;
}

std::optional<double> TypedTime::position(const Timebase& timebase) const {
    constexpr double kLongestLeadInSeconds = 600;
    constexpr double kHour = 3600;
    const std::optional<double> fromStart = length(timebase.frameRate);
    if (!timecode_ || sign_ != 0 || !fromStart) {
        return fromStart;
    }
    Timecode code = *timecode_;
    if (timebase.secondsOf(code) < -12 * kHour) {
        code.hours += 24; // the film runs past midnight
    }
    const double seconds = timebase.secondsOf(code);
    const bool isFarOff = seconds < -kLongestLeadInSeconds || seconds > kHour;
    return timecode_->hours == 0 && isFarOff ? fromStart : seconds;
}

std::optional<Timecode> typedTimecode(const QString& text, const Timebase& timebase) {
    const std::optional<TypedTime> time = TypedTime::fromText(text);
    if (!time || !time->hasUnit()) {
        return Timecode::fromText(text.toStdString());
    }
    const double seconds = time->length(timebase.frameRate).value();
    if (seconds < 0 || seconds >= Offset::kLongestSeconds) {
        return std::nullopt;
    }
    return Timecode::ofFrame(frameAt(seconds, timebase.frameRate), timebase.base(), timebase.dropsFrames());
}

std::optional<Offset> typedOffset(const QString& text, double frameRate) {
    if (const std::optional<Offset> offset = offsetFromText(text)) {
        return offset;
    }
    const std::optional<TypedTime> time = TypedTime::fromText(text);
    const double seconds =
        time ? time->length(frameRate, TypedTime::Unit::InMilliseconds).value_or(NAN) : NAN;
    return std::abs(seconds) <= Offset::kLongestSeconds
               ? std::optional(Offset{std::round(1e6 * seconds) / 1000})
               : std::nullopt;
}

} // namespace periphon
