// Where each pixel of a view lies in the frame. The projection is worked out at a few points of each tile,
// and interpolated between them wherever that is true to a fifth of a pixel.
#pragma once

#include "video/flat/view_rays.h"
#include "video/picture/frame_projection.h"
#include "video/picture/pyramid.h"

namespace periphon {

/// The pixels of one tile that lie in one part of the frame.
struct Patch {
    static constexpr int kSmooth = -1;

    int column = 0;
    int part = FrameProjection::Place::kNowhere;
    int map = kSmooth; ///< or else the index of the tile's map
    bool fillsTile = true;
    kernels::Corners u{}; ///< of a smooth tile
    kernels::Corners v{};
    Pyramid::Area area;
    /// The shares of the frame's width and height that a pixel spans.
    float pixelWidth = 0;
    float pixelHeight = 0;
};

/// Of a tile on an edge or near a pole.
struct TileMap {
    kernels::TileValues u;
    kernels::TileValues v;
    std::array<std::int16_t, kernels::kTilePixels> part;
};

/// In a part that wraps, `u` runs on beyond the edge. A tile's patches follow each other.
struct TileRow {
    std::vector<Patch> patches;
    std::vector<TileMap> maps;
};

/// `rays` are in the picture's axes.
void planTileRow(const FrameProjection& projection, const ViewRays& rays, int row, int columns, TileRow& out);

} // namespace periphon
