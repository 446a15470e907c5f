#pragma once

#include "app/programme/programme.h"

#include <QStringList>

namespace periphon {

/// What a programme is and how that is known, a fact to a line, for `info` and for the status line's tips.
QStringList soundFindings(const Programme& programme);
QStringList pictureFindings(const Programme& programme);

/// "turned 30°, limited at -1 dB"; empty if the mix leaves the sound as it is.
QString describe(const MixSettings& mix);

/// The project's settings that a command would apply, in one line; empty if there are none.
QString describe(const Project& project);

/// The file of one of the compared mixes, or "the stems".
QString nameOfMix(const Programme& programme, int index);

/// Which sound is delivered, and what the mix does to it.
QString describeMix(const Programme& programme);

} // namespace periphon
