#include "engine/mix/lane.h"

namespace periphon {

Direction blend(const Direction& from, const Direction& to, double share) {
    constexpr double kInLine = 1e-9;
    const Vector3 start = from.unitVector();
    const double along = start.dot(to.unitVector());
    const Vector3 across = to.unitVector() - start * along;
    const double angle = share * std::atan2(across.length(), along);
    const Vector3 way =
        across.length() > kInLine ? across.normalised() : Direction{from.azimuth + 90_deg}.unitVector();
    return angle < kInLine ? from : Direction::of(start * std::cos(angle) + way * std::sin(angle));
}

} // namespace periphon
