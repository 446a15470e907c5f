#pragma once

#include "app/project/typed_time.h"

#include <QDoubleSpinBox>

#include <functional>

namespace periphon {

/// A number field that also takes seconds, frames and timecode. Other text leaves the value as it was, and a
/// tip names the forms.
class TimeBox : public QDoubleSpinBox {
public:
    enum class Meaning { Position, Length };

    TimeBox(Meaning meaning, std::function<Timebase()> timebase);

    /// Sets the unit of the value and of a bare typed number. The field shows a suffix only for seconds.
    void setUnit(TypedTime::Unit unit);
    /// Tells, at each change of the text, whether it is a time within the range.
    void onTyping(const std::function<void(bool isTime)>& tell);

    QValidator::State validate(QString& text, int& cursor) const override;
    void fixup(QString& text) const override;
    double valueFromText(const QString& text) const override;
    QString textFromValue(double value) const override;

private:
    std::optional<double> valueOf(const QString& text) const;

    Meaning meaning_;
    std::function<Timebase()> timebase_;
    TypedTime::Unit unit_ = TypedTime::Unit::InSeconds;
};

} // namespace periphon
