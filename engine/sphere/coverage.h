#pragma once

#include "engine/sphere/direction.h"

#include <algorithm>
#include <vector>

namespace periphon {

/// Directions that each stand for the same area: a spiral over the left half, each point followed by its
/// mirror image, so that what is symmetric comes out symmetric.
inline std::vector<Vector3> evenDirections(int count) {
    std::vector<Vector3> directions;
    for (int turn = 0; turn < count / 2; ++turn) {
        const Degrees azimuth(180 * std::fmod(std::numbers::phi * (turn + 1), 1));
        const Degrees elevation = Degrees::fromRadians(std::asin(1 - (4 * turn + 2.0) / count));
        directions.push_back(Direction{azimuth, elevation}.unitVector());
        directions.push_back(Direction{-azimuth, elevation}.unitVector());
    }
    return directions;
}

inline std::size_t nearestOf(const std::vector<Vector3>& directions, const Vector3& vector) {
    return std::ranges::max_element(directions, {},
                                    [&](const Vector3& direction) { return direction.dot(vector); }) -
           directions.begin();
}

/// The weight of order `n` that makes a beam of `order` most compact (Zotter and Frank, 2012).
inline double maxReWeight(int n, int order) {
    return std::legendre(n, std::cos(Degrees(137.9 / (order + 1.51)).radians()));
}

} // namespace periphon
