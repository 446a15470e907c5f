#pragma once

#include "engine/base/timecode.h"

#include <QString>

namespace periphon {

/// M:SS, or H:MM:SS from an hour on.
QString clockText(double seconds);

} // namespace periphon
