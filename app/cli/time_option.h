#pragma once

#include "app/cli/arguments.h"
#include "app/project/typed_time.h"

namespace periphon {

/// An option that takes seconds, frames or a timecode. Its form is checked at once, and its value once the
/// film is known. Everything here throws UsageError.
class TimeOption {
public:
    TimeOption(const Arguments& arguments, const QString& name)
        : time_(arguments.choice(name, fromText<TypedTime::fromText>, TypedTime::kForms)),
          given_(QString("--%1 %2").arg(name, arguments.text(name))) {
        if (arguments.text(name).trimmed().startsWith('-')) {
            throw UsageError(given_ + " is below zero.");
        }
    }

    const std::optional<TypedTime>& typed() const { return time_; }
    /// In seconds from the film's start. Nothing if the option is not given.
    std::optional<double> position(const Timebase& timebase) const {
        return time_ ? checked(time_->position(timebase), 0, "is not a time in this film") : std::nullopt;
    }
    std::optional<double> length(double frameRate, double shortest) const {
        return time_ ? checked(time_->length(frameRate), shortest,
                               QString("is not a length from %1 s on").arg(shortest))
                     : std::nullopt;
    }

private:
    std::optional<double> checked(std::optional<double> seconds, double lowest, const QString& fault) const {
        if (!seconds || *seconds < lowest || *seconds > kLongestSeconds) {
            throw UsageError(given_ + " " + fault + ".");
        }
        return seconds;
    }

    std::optional<TypedTime> time_;
    QString given_;
};

} // namespace periphon
