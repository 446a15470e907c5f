#include "video/flat/tile_plan.h"

namespace periphon {
namespace {

using kernels::kTileSide;
using Place = FrameProjection::Place;

constexpr float kTolerancePixels = 0.2F;

/// The corners of a square, the middles of its sides and its centre, row by row.
using Lattice = std::array<Place, 9>;

kernels::Corners cornersOf(const Lattice& lattice, float Place::*axis) {
    return {lattice[0].*axis, lattice[2].*axis, lattice[6].*axis, lattice[8].*axis};
}

float blended(const kernels::Corners& corners, float across, float down) {
    const float top = corners[0] + across * (corners[1] - corners[0]);
    return top + down * (corners[2] + across * (corners[3] - corners[2]) - top);
}

/// How much the value changes over the square's side, the steepest way.
float slopeOf(const kernels::Corners& corners) {
    const float across = corners[1] - corners[0] + corners[3] - corners[2];
    const float down = corners[2] - corners[0] + corners[3] - corners[1];
    return std::sqrt(across * across + down * down) / 2;
}

bool isSmooth(const Lattice& lattice, int side) {
    if (std::ranges::count(lattice, lattice[0].part, &Place::part) != std::ssize(lattice)) {
        return false;
    }
    for (const auto axis : {&Place::u, &Place::v}) {
        const kernels::Corners corners = cornersOf(lattice, axis);
        const float tolerance = kTolerancePixels * slopeOf(corners) / static_cast<float>(side);
        for (const int point : {1, 3, 4, 5, 7}) {
            const int row = point / 3;
            const float expected =
                blended(corners, static_cast<float>(point % 3) / 2, static_cast<float>(row) / 2);
            if (std::abs(lattice[point].*axis - expected) > tolerance) {
                return false;
            }
        }
    }
    return true;
}

class TilePlanner {
public:
    TilePlanner(const FrameProjection& projection, const ViewRays& rays, int row, TileRow& out)
        : projection_(projection), rays_(rays), top_(row * kTileSide), out_(out) {}

    /// Call for each column in turn.
    void plan(int column) {
        left_ = column * kTileSide;
        centre_ = {};
        centre_ = placeAt(kTileSide / 2.0, kTileSide / 2.0);
        for (int row = 0; row < 3; ++row) {
            const double y = row * kTileSide / 2.0;
            lattice_[3 * row] = column == 0 ? placeAt(0, y) : nearCentre(lattice_[3 * row + 2]);
            lattice_[3 * row + 1] = row == 1 ? centre_ : placeAt(kTileSide / 2.0, y);
            lattice_[3 * row + 2] = placeAt(kTileSide, y);
        }
        if (isSmooth(lattice_, kTileSide)) {
            addSmoothPatch(column);
        } else {
            mapSquare(lattice_, 0, 0, kTileSide, out_.maps.emplace_back());
            addMappedPatches(column);
        }
    }

private:
    Place placeAt(double x, double y) const {
        return nearCentre(projection_.placeOf(rays_.at(left_ + x, top_ + y)));
    }

    /// Keeps a tile that lies across the seam in one piece.
    Place nearCentre(Place place) const {
        if (place.part != Place::kNowhere && place.part == centre_.part &&
            projection_.part(place.part).wraps) {
            const auto round = static_cast<float>(projection_.part(place.part).area.width());
            const float offset = place.u - centre_.u;
            place.u += offset > round / 2 ? -round : offset < -round / 2 ? round : 0;
        }
        return place;
    }

    void addSmoothPatch(int column) {
        const kernels::Corners u = cornersOf(lattice_, &Place::u);
        const kernels::Corners v = cornersOf(lattice_, &Place::v);
        out_.patches.push_back(
            {.column = column,
             .part = centre_.part,
             .u = u,
             .v = v,
             .area = {std::ranges::min(u), std::ranges::min(v), std::ranges::max(u), std::ranges::max(v)},
             .pixelWidth = slopeOf(u) / kTileSide,
             .pixelHeight = slopeOf(v) / kTileSide});
    }

    void mapSquare(const Lattice& lattice, int left, int top, int side, TileMap& map) const {
        const bool interpolates = isSmooth(lattice, side);
        if (interpolates || side == 4) {
            const kernels::Corners u = cornersOf(lattice, &Place::u);
            const kernels::Corners v = cornersOf(lattice, &Place::v);
            for (int y = 0; y < side; ++y) {
                for (int x = 0; x < side; ++x) {
                    const float across = (static_cast<float>(x) + 0.5F) / static_cast<float>(side);
                    const float down = (static_cast<float>(y) + 0.5F) / static_cast<float>(side);
                    const Place place = interpolates ? Place{blended(u, across, down),
                                                             blended(v, across, down), lattice[0].part}
                                                     : placeAt(left + x + 0.5, top + y + 0.5);
                    const int pixel = (top + y) * kTileSide + left + x;
                    map.u[pixel] = place.u;
                    map.v[pixel] = place.v;
                    map.part[pixel] = static_cast<std::int16_t>(place.part);
                }
            }
            return;
        }
        for (int quarter = 0; quarter < 4; ++quarter) {
            const int across = quarter % 2;
            const int down = quarter / 2;
            Lattice smaller;
            for (int point = 0; point < 9; ++point) {
                const int x = 2 * across + point % 3;
                const int y = 2 * down + point / 3;
                smaller[point] = x % 2 == 0 && y % 2 == 0
                                     ? lattice[3 * (y / 2) + x / 2]
                                     : placeAt(left + x * side / 4.0, top + y * side / 4.0);
            }
            mapSquare(smaller, left + across * side / 2, top + down * side / 2, side / 2, map);
        }
    }

    void addMappedPatches(int column) {
        const TileMap& map = out_.maps.back();
        const auto [lowest, highest] = std::ranges::minmax(map.part);
        for (int part = lowest; part <= highest; ++part) {
            if (std::ranges::find(map.part, part) != map.part.end()) {
                Patch& patch = out_.patches.emplace_back(
                    Patch{column, part, static_cast<int>(out_.maps.size()) - 1, lowest == highest});
                measure(map, patch);
            }
        }
    }

    /// A mesh may go right round, and meet itself.
    static bool jumps(const TileMap& map, int pixel, int other) {
        return std::abs(map.u[pixel] - map.u[other]) + std::abs(map.v[pixel] - map.v[other]) > 0.4F;
    }

    static void measure(const TileMap& map, Patch& patch) {
        Pyramid::Area& area = patch.area = {INFINITY, INFINITY, -INFINITY, -INFINITY};
        const auto square = [](float value) { return value * value; };
        int steps = 0;
        for (int pixel = 0; pixel < kernels::kTilePixels; ++pixel) {
            if (map.part[pixel] != patch.part) {
                continue;
            }
            const float u = map.u[pixel];
            const float v = map.v[pixel];
            area = {std::min(area.left, u), std::min(area.top, v), std::max(area.right, u),
                    std::max(area.bottom, v)};
            const int left = pixel - 1;
            const int above = pixel - kTileSide;
            if (pixel % kTileSide > 0 && above >= 0 && map.part[left] == patch.part &&
                map.part[above] == patch.part && !jumps(map, pixel, left) && !jumps(map, pixel, above)) {
                patch.pixelWidth += square(u - map.u[left]) + square(u - map.u[above]);
                patch.pixelHeight += square(v - map.v[left]) + square(v - map.v[above]);
                ++steps;
            }
        }
        patch.pixelWidth = std::sqrt(patch.pixelWidth / static_cast<float>(std::max(steps, 1)));
        patch.pixelHeight = std::sqrt(patch.pixelHeight / static_cast<float>(std::max(steps, 1)));
    }

    const FrameProjection& projection_;
    const ViewRays& rays_;
    int top_;
    TileRow& out_;
    int left_ = 0;
    Place centre_;
    Lattice lattice_;
};

} // namespace

void planTileRow(const FrameProjection& projection, const ViewRays& rays, int row, int columns,
                 TileRow& out) {
    out.patches.clear();
    out.maps.clear();
    TilePlanner planner(projection, rays, row, out);
    for (int column = 0; column < columns; ++column) {
        planner.plan(column);
    }
}

} // namespace periphon
