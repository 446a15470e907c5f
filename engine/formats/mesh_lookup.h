#pragma once

#include "engine/formats/mesh_box.h"

#include <optional>
#include <string>

namespace periphon {

/// Finds the triangle of a mesh that a ray meets, and from it the position in the picture. Triangles are
/// sorted into a grid on each face of a cube. video/shaders/mesh.glsl does the same with the same tables.
class MeshLookup {
public:
    static constexpr int kCellsASide = 32;
    static constexpr int kCells = 6 * kCellsASide * kCellsASide;

    /// Each row gives a corner's weight from a ray; its last number is that corner's u.
    struct Triangle {
        std::array<std::array<float, 4>, 3> rows;
        std::array<float, 3> v;
        float part;
    };
    /// The bounds in the picture of a set of connected triangles: left, top, right and bottom.
    using Part = std::array<float, 4>;
    struct Hit {
        float u;
        float v;
        int part;
    };

    /// Nothing if no triangle can be seen, or if they overlap so much that no camera would write them.
    static std::optional<MeshLookup> of(const tags::Mesh& mesh);

    /// `ray` is of any length.
    std::optional<Hit> find(const Vector3& ray) const;

    std::vector<Triangle> triangles;
    std::vector<Part> parts;
    std::vector<int> cellStarts; ///< in `entries`; one more than there are cells
    std::vector<int> entries;    ///< triangles, cell after cell
};

/// A file's mesh projection.
struct ProjectionMesh {
    std::string stored;           ///< the payload of its box
    bool partsTheEyes = false;    ///< its coordinates span the whole frame, not one eye's half
    std::vector<MeshLookup> eyes; ///< left and right, or one for both
};

} // namespace periphon
