#include "engine/decode/vector_panner.h"

#include "engine/sphere/coverage.h"

#include <algorithm>
#include <numeric>

namespace periphon {
namespace {

// With a speaker this near to every direction, the hull holds the listener well inside.
constexpr Degrees kWidestGap = 78_deg;
constexpr double kTolerance = 1e-7;
constexpr double kPreferenceForNear = 4;

void normalise(std::vector<double>& gains) {
    const double length = std::sqrt(std::inner_product(gains.begin(), gains.end(), gains.begin(), 1e-30));
    for (double& gain : gains) {
        gain /= length;
    }
}

} // namespace

VectorPanner::VectorPanner(std::vector<Vector3> speakers)
    : realCount_(speakers.size()), points_(std::move(speakers)) {
    closeGaps();
    findFaces();
}

void VectorPanner::closeGaps() {
    // The axes come first, so that a symmetric layout stays so.
    std::vector<Vector3> candidates{{0, 0, -1}, {0, 0, 1}, {-1, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, -1, 0}};
    std::ranges::copy(evenDirections(600), std::back_inserter(candidates));
    for (const Vector3& candidate : candidates) {
        if (std::ranges::none_of(points_, [&](const Vector3& point) {
                return point.dot(candidate) > std::cos(kWidestGap.radians());
            })) {
            points_.push_back(candidate);
        }
    }
}

// Where four speakers lie in a plane, all triangles among them count, and `pan` takes their mean.
void VectorPanner::findFaces() {
    const auto count = static_cast<int>(points_.size());
    for (int a = 0; a < count; ++a) {
        for (int b = 0; b < a; ++b) {
            for (int c = 0; c < b; ++c) {
                Face face{{a, b, c},
                          {points_[b].cross(points_[c]), points_[c].cross(points_[a]),
                           points_[a].cross(points_[b])}};
                const double volume = face.inverse[0].dot(points_[a]);
                if (std::abs(volume) < kTolerance) {
                    continue;
                }
                for (Vector3& row : face.inverse) {
                    row = {row.x / volume, row.y / volume, row.z / volume};
                }
                const auto liesBeyond = [&](const Vector3& point) {
                    return face.inverse[0].dot(point) + face.inverse[1].dot(point) +
                               face.inverse[2].dot(point) >
                           1 + kTolerance;
                };
                if (std::ranges::none_of(points_, liesBeyond)) {
                    faces_.push_back(face);
                }
            }
        }
    }
}

VectorPanner::Panned VectorPanner::pan(const Vector3& direction) const {
    std::vector<double> all(points_.size());
    for (const Face& face : faces_) {
        if (std::ranges::all_of(face.inverse,
                                [&](const Vector3& row) { return row.dot(direction) > -kTolerance; })) {
            for (int corner = 0; corner < 3; ++corner) {
                all[face.corners.at(corner)] += face.inverse.at(corner).dot(direction);
            }
        }
    }
    normalise(all);
    Panned panned{{all.begin(), all.begin() + static_cast<std::ptrdiff_t>(realCount_)}};
    std::vector<double> shares(realCount_);
    for (std::size_t imaginary = realCount_; imaginary < points_.size(); ++imaginary) {
        for (std::size_t real = 0; real < realCount_; ++real) {
            shares[real] = std::exp(kPreferenceForNear * points_[real].dot(points_[imaginary]));
        }
        normalise(shares);
        for (std::size_t real = 0; real < realCount_; ++real) {
            panned.gains[real] += all[imaginary] * shares[real];
        }
        panned.imaginaryShare += all[imaginary] * all[imaginary];
    }
    normalise(panned.gains);
    return panned;
}

} // namespace periphon
