#pragma once

#include "engine/sphere/direction.h"

#include <array>
#include <vector>

namespace periphon {

/// Vector-base amplitude panning (VBAP) over any speakers. Imaginary speakers close the gaps, and their
/// signal goes to the nearest real speakers, so that no direction is lost.
class VectorPanner {
public:
    struct Panned {
        std::vector<double> gains; ///< their squares add up to 1
        double imaginaryShare = 0; ///< of the power; 0 where the speakers really surround the direction
    };

    explicit VectorPanner(std::vector<Vector3> speakers);

    Panned pan(const Vector3& direction) const;

private:
    struct Face {
        std::array<int, 3> corners;
        std::array<Vector3, 3> inverse; ///< a row for each corner
    };

    void closeGaps();
    void findFaces();

    std::size_t realCount_;
    std::vector<Vector3> points_;
    std::vector<Face> faces_;
};

} // namespace periphon
