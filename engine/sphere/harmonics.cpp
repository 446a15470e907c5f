#include "engine/sphere/harmonics.h"

namespace periphon {

std::array<double, kMaxFieldChannels> harmonics(int order, const Vector3& unit) {
    static const HarmonicRecurrence<double> recurrence;
    std::array<double, kMaxFieldChannels> gains{};
    recurrence.evaluate(order, unit.x, unit.y, unit.z, [&](int acn, double gain) { gains[acn] = gain; });
    return gains;
}

} // namespace periphon
