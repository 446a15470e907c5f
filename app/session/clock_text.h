#pragma once

#include "engine/base/timecode.h"

#include <QString>

namespace periphon {

/// M:SS, or H:MM:SS from an hour on.
inline QString clockText(double seconds) {
    const qint64 whole = frameAt(seconds, 1);
    return whole >= 3600 ? QString::asprintf("%lld:%02lld:%02lld", whole / 3600, whole / 60 % 60, whole % 60)
                         : QString::asprintf("%lld:%02lld", whole / 60, whole % 60);
}

} // namespace periphon
