#include "engine/formats/mesh_lookup.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace periphon {
namespace {

constexpr std::size_t kMostEntries = 1 << 20;
constexpr std::size_t kMaxTrianglesPerCell = 2048;
constexpr std::size_t kMostMeshParts = 64;
/// So that no ray slips between two triangles.
constexpr double kEdgeTolerance = 1e-4;

/// As seen on a face of the cube: X is the depth, and Y and Z run along the face.
Vector3 towardsFace(const Vector3& v, int face) {
    const Vector3 turned = face < 2 ? v : face < 4 ? Vector3{v.y, v.z, v.x} : Vector3{v.z, v.x, v.y};
    return {face % 2 == 0 ? turned.x : -turned.x, turned.y, turned.z};
}

int cellAlong(double tangent) {
    return static_cast<int>(
        std::clamp((tangent + 1) / 2 * MeshLookup::kCellsASide, 0.0, MeshLookup::kCellsASide - 1.0));
}

/// What lies on the plane's positive side.
std::vector<Vector3> clipped(const std::vector<Vector3>& polygon, const Vector3& plane) {
    std::vector<Vector3> kept;
    for (std::size_t index = 0; index < polygon.size(); ++index) {
        const Vector3& from = polygon[index];
        const Vector3& to = polygon[(index + 1) % polygon.size()];
        if (from.dot(plane) >= 0) {
            kept.push_back(from);
        }
        if ((from.dot(plane) >= 0) != (to.dot(plane) >= 0)) {
            kept.push_back(from + (to - from) * (from.dot(plane) / (from - to).dot(plane)));
        }
    }
    return kept;
}

/// Adds each cell that the triangle may touch, with the triangle's number.
void listCells(const std::array<Vector3, 3>& corners, int triangle,
               std::vector<std::pair<int, int>>& entries) {
    constexpr double kMargin = 1e-3;
    for (int face = 0; face < 6; ++face) {
        std::vector polygon{towardsFace(corners[0], face), towardsFace(corners[1], face),
                            towardsFace(corners[2], face)};
        for (const Vector3& side :
             {Vector3{1 + kMargin, 1, 0}, {1 + kMargin, -1, 0}, {1 + kMargin, 0, 1}, {1 + kMargin, 0, -1}}) {
            polygon = polygon.empty() ? polygon : clipped(polygon, side);
        }
        std::array<double, 4> bounds{2, 2, -2, -2};
        for (const Vector3& point : polygon) {
            const double y = point.y / std::max(point.x, 1e-12);
            const double z = point.z / std::max(point.x, 1e-12);
            bounds = {std::min(bounds[0], y), std::min(bounds[1], z), std::max(bounds[2], y),
                      std::max(bounds[3], z)};
        }
        for (int row = cellAlong(bounds[1] - kMargin); row <= cellAlong(bounds[3] + kMargin); ++row) {
            for (int column = cellAlong(bounds[0] - kMargin); column <= cellAlong(bounds[2] + kMargin);
                 ++column) {
                entries.emplace_back(
                    (face * MeshLookup::kCellsASide + row) * MeshLookup::kCellsASide + column, triangle);
            }
        }
    }
}

/// Vertices are joined by their triangles, and by being in the same place both on the sphere and in the
/// picture.
class ConnectedVertices {
public:
    explicit ConnectedVertices(const tags::Mesh& mesh) : parents_(mesh.vertices.size()) {
        std::map<std::array<double, 5>, int> alike;
        for (int index = 0; const auto& [position, u, v] : mesh.vertices) {
            parents_[index] =
                alike.try_emplace({position.x, position.y, position.z, u, v}, index).first->second;
            ++index;
        }
    }

    void join(int one, int other) { parents_[rootOf(one)] = rootOf(other); }
    int rootOf(int vertex) {
        while (parents_[vertex] != vertex) {
            vertex = parents_[vertex] = parents_[parents_[vertex]];
        }
        return vertex;
    }

private:
    std::vector<int> parents_;
};

/// `firstCorners` has a vertex of each triangle.
void sortIntoParts(ConnectedVertices& pieces, const std::vector<int>& firstCorners, MeshLookup& lookup) {
    std::map<int, int> numbers;
    for (const int corner : firstCorners) {
        numbers.try_emplace(pieces.rootOf(corner), static_cast<int>(numbers.size()));
    }
    const bool hasTooManyParts = numbers.size() > kMostMeshParts;
    lookup.parts.assign(hasTooManyParts ? 1 : numbers.size(), {1, 1, 0, 0});
    for (std::size_t index = 0; index < firstCorners.size(); ++index) {
        MeshLookup::Triangle& triangle = lookup.triangles[index];
        const int number = hasTooManyParts ? 0 : numbers[pieces.rootOf(firstCorners[index])];
        triangle.part = static_cast<float>(number);
        MeshLookup::Part& part = lookup.parts[number];
        for (int corner = 0; corner < 3; ++corner) {
            const float u = triangle.rows.at(corner)[3];
            const float v = triangle.v.at(corner);
            part = {std::min(part[0], u), std::min(part[1], v), std::max(part[2], u), std::max(part[3], v)};
        }
    }
}

} // namespace

std::optional<MeshLookup> MeshLookup::of(const tags::Mesh& mesh) {
    MeshLookup lookup;
    ConnectedVertices pieces(mesh);
    std::vector<int> firstCorners;
    std::vector<std::pair<int, int>> entries;
    for (const std::array<int, 3>& indices : mesh.triangles) {
        std::array<Vector3, 3> corners;
        std::ranges::transform(indices, corners.begin(),
                               [&](int index) { return mesh.vertices[index].position; });
        const double scale = std::ranges::max(corners, {}, &Vector3::length).length();
        std::ranges::transform(corners, corners.begin(),
                               [&](const Vector3& corner) { return corner * (1 / scale); });
        const double volume = corners[0].dot(corners[1].cross(corners[2]));
        if (!(std::abs(volume) > 1e-9)) { // strips are joined by empty triangles
            continue;
        }
        Triangle triangle{};
        for (int corner = 0; corner < 3; ++corner) {
            const Vector3 row =
                corners.at((corner + 1) % 3).cross(corners.at((corner + 2) % 3)) * (1 / volume);
            const tags::Mesh::Vertex& vertex = mesh.vertices[indices.at(corner)];
            triangle.rows.at(corner) = {static_cast<float>(row.x), static_cast<float>(row.y),
                                        static_cast<float>(row.z), vertex.u};
            triangle.v.at(corner) = vertex.v;
            pieces.join(indices[0], indices.at(corner));
        }
        listCells(corners, static_cast<int>(lookup.triangles.size()), entries);
        lookup.triangles.push_back(triangle);
        firstCorners.push_back(indices[0]);
        if (entries.size() > kMostEntries) {
            return std::nullopt;
        }
    }
    sortIntoParts(pieces, firstCorners, lookup);
    lookup.cellStarts.resize(kCells + 1);
    for (const auto& [cell, triangle] : entries) {
        ++lookup.cellStarts[cell];
    }
    if (entries.empty() || std::cmp_greater(std::ranges::max(lookup.cellStarts), kMaxTrianglesPerCell)) {
        return std::nullopt;
    }
    // From the cells' ends back to their starts.
    std::partial_sum(lookup.cellStarts.begin(), lookup.cellStarts.end(), lookup.cellStarts.begin());
    lookup.entries.resize(entries.size());
    for (const auto& [cell, triangle] : entries) {
        lookup.entries[--lookup.cellStarts[cell]] = triangle;
    }
    return lookup;
}

std::optional<MeshLookup::Hit> MeshLookup::find(const Vector3& ray) const {
    const double depth = std::max({std::abs(ray.x), std::abs(ray.y), std::abs(ray.z)});
    const int face = std::abs(ray.x) == depth   ? (ray.x > 0 ? 0 : 1)
                     : std::abs(ray.y) == depth ? (ray.y > 0 ? 2 : 3)
                                                : (ray.z > 0 ? 4 : 5);
    const Vector3 onFace = towardsFace(ray, face);
    const int cell =
        (face * kCellsASide + cellAlong(onFace.z / depth)) * kCellsASide + cellAlong(onFace.y / depth);
    for (int entry = cellStarts[cell]; entry < cellStarts[cell + 1]; ++entry) {
        const auto& [rows, v, part] = triangles[entries[entry]];
        const auto weightOf = [&](const std::array<float, 4>& row) {
            return ray.dot({row[0], row[1], row[2]});
        };
        const Vector3 weights{weightOf(rows[0]), weightOf(rows[1]), weightOf(rows[2])};
        const double sum = weights.x + weights.y + weights.z;
        if (sum > 0 && std::min({weights.x, weights.y, weights.z}) >= -kEdgeTolerance * sum) {
            return Hit{static_cast<float>(weights.dot({rows[0][3], rows[1][3], rows[2][3]}) / sum),
                       static_cast<float>(weights.dot({v[0], v[1], v[2]}) / sum), static_cast<int>(part)};
        }
    }
    return std::nullopt;
}

} // namespace periphon
