#pragma once

#include "engine/media/timecode.h"

#include <QString>

namespace periphon {

/// HH:MM:SS:FF from the start of the film, non-drop.
QString timecodeText(double seconds, double frameRate);
/// M:SS, or H:MM:SS from an hour on.
QString clockText(double seconds);

} // namespace periphon
