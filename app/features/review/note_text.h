// How the parts of a note are put into words, in the window and in exports.
#pragma once

#include "app/project/review.h"
#include "engine/base/timecode.h"

namespace periphon {

/// "30° left, 5° up"
QString describe(const Direction& direction);
QString timecodeAt(const Timebase& timebase, double seconds);
/// "01:00:02:03", and for a range "01:00:02:03, 4.5 s".
QString timeOf(const Note& note, const Timebase& timebase);
/// Each reply with its author, after `lead`.
QString repliesOf(const Note& note, const QString& lead);
/// Replaces unpaired surrogates, which a project's JSON may hold but UTF-8 cannot encode.
QString wellFormed(const QString& text);
/// With a space in place of line breaks and tabs.
QString oneLine(const QString& text);
/// The note, its direction and its replies on one line, for a marker in another program.
QString markerText(const Note& note);

} // namespace periphon
