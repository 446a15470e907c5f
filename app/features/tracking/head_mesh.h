// Shapes for the drawings of the tracker's panel. X is forward, Y left and Z up, within a ball of radius 1.
#pragma once

#include "engine/sphere/orientation.h"

#include <QColor>

#include <vector>

namespace periphon {

struct Facet {
    std::array<Vector3, 4> corners; ///< counter-clockwise from outside
    QColor colour;

    Vector3 middle() const { return (corners[0] + corners[1] + corners[2] + corners[3]) * 0.25; }
};
using Mesh = std::vector<Facet>;

void addBlob(Mesh& mesh, const Vector3& centre, const Vector3& radii, int columns, const QColor& colour);
/// A head with a face and a neck, in headphones that carry a tracker.
Mesh headMesh();

} // namespace periphon
