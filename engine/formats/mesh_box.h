// The `mshp` box of Google's Spherical Video V2.
#pragma once

#include "engine/sphere/direction.h"

#include <array>
#include <string_view>
#include <vector>

namespace periphon::tags {

struct Mesh {
    /// A camera writes about 1600 vertices and 3000 triangles an eye.
    static constexpr std::size_t kMostVertices = 1 << 17;
    static constexpr std::size_t kMostTriangles = 1 << 17;

    struct Vertex {
        Vector3 position; ///< in our axes
        float u = 0;      ///< shares of the picture, from its top left
        float v = 0;
    };

    std::vector<Vertex> vertices;
    std::vector<std::array<int, 3>> triangles;
};

/// From the box's payload: the left eye's mesh and the right's, or one for both. None if it is damaged, or
/// past the limits.
std::vector<Mesh> readMeshes(std::string_view payload);

} // namespace periphon::tags
