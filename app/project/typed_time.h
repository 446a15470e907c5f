// A time as the user types it, in a field or on the command line.
#pragma once

#include "engine/base/timecode.h"
#include "engine/formats/info/media_request.h"

#include <QString>

namespace periphon {

/// It is read in two steps, since frames and timecode have a value only once the film is known.
class TypedTime {
public:
    enum class Unit { InSeconds, InMilliseconds, InFrames };

    static constexpr const char* kForms =
        "seconds (5.5, 1:30, 40ms), frames (120f) or a timecode (01:00:05:00)";

    /// One of `kForms`, with or without a sign. Two or three numbers with colons are a clock's, and end in
    /// seconds.
    static std::optional<TypedTime> fromText(const QString& text);
    static double secondsIn(Unit unit, double frameRate);

    /// Whether it ends in s, ms or f.
    bool hasUnit() const { return unit_.has_value(); }
    /// In seconds; a number with no unit is in `bare`. Nothing for a timecode that the rate does not have.
    std::optional<double> length(double frameRate, Unit bare = Unit::InSeconds) const;
    /// In seconds from the film's start. A timecode is the film's own; but one with no hours that is nowhere
    /// near the film counts from the start.
    std::optional<double> position(const Timebase& timebase) const;

private:
    int sign_ = 0; // 0 if none was typed
    double amount_ = 0;
    std::optional<Unit> unit_;
    bool isClock_ = false;
    std::optional<Timecode> timecode_;
};

/// A timecode as an editor takes it, or else seconds or frames, with their unit, from 00:00:00:00.
std::optional<Timecode> typedTimecode(const QString& text, const Timebase& timebase);
/// An offset as it is stored, where a number alone is milliseconds, or else any other time.
std::optional<Offset> typedOffset(const QString& text, double frameRate);

} // namespace periphon
