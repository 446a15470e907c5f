#include "app/session/timecode.h"

#include <cmath>

namespace periphon {
namespace {

constexpr double kRoundingSeconds = 0.0005;

} // namespace

qint64 frameAt(double seconds, double frameRate) {
    return static_cast<qint64>((std::max(seconds, 0.0) + kRoundingSeconds) * frameRate);
}

QString timecodeText(double seconds, double frameRate) {
    const qint64 base = std::max<qint64>(1, std::llround(frameRate));
    const qint64 frame = frameAt(seconds, frameRate);
    const qint64 whole = frame / base;
    return QString::asprintf("%02lld:%02lld:%02lld:%02lld", whole / 3600, whole / 60 % 60, whole % 60,
                             frame % base);
}

QString clockText(double seconds) {
    const qint64 whole = frameAt(seconds, 1);
    return whole >= 3600 ? QString::asprintf("%lld:%02lld:%02lld", whole / 3600, whole / 60 % 60, whole % 60)
                         : QString::asprintf("%lld:%02lld", whole / 60, whole % 60);
}

} // namespace periphon
