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
/// With a stand-in for any half of a character, which a project may hold and no file can.
QString wellFormed(const QString& text);
/// With a space in place of line breaks and tabs.
QString oneLine(const QString& text);
/// All of it on one line, with its direction, for a marker in another program.
QString markerText(const Note& note);

} // namespace periphon
