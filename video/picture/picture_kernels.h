// The hot loops of drawing a view on the processor. Highway picks the vector code at run time.
#pragma once

#include "video/picture/colour_tables.h"

namespace periphon::kernels {

/// Views are drawn in square tiles, which stay in the processor's nearest cache.
constexpr int kTileSide = 16;
constexpr int kTilePixels = kTileSide * kTileSide;
using TileValues = std::array<float, kTilePixels>;
using TileColours = std::array<std::uint32_t, kTilePixels>; ///< 0xFFRRGGBB

/// A value at a tile's outer corners: top left, top right, bottom left, bottom right.
using Corners = std::array<float, 4>;

/// How one axis of a plane is read.
struct PlaneAxis {
    float scale = 0; ///< from a share of the frame to a sample's number
    float offset = 0;
    int first = 0; ///< nothing outside these samples is used
    int last = 0;
    bool wraps = false; ///< what lies beyond one end is taken from the other
    /// From 0, for Catmull-Rom's sharp kernel, to 1, for a tent that leaves out the top octave.
    float blur = 0;
};

struct PlaneLookup {
    PlaneAxis x;
    PlaneAxis y;
    bool isDeep = false;
    bool isLinear = false; ///< two taps each way, and not four
    /// A promise that no sample within 2 of any place lies beyond an axis's ends. It is much quicker.
    bool staysInside = false;
};

void interpolate(const Corners& corners, TileValues& out);
/// `u` and `v` are shares of the frame's width and height.
void sample(const Plane& plane, const PlaneLookup& lookup, const TileValues& u, const TileValues& v,
            TileValues& out);

void toScreenColours(const ColourTables& tables, const std::array<TileValues, 3>& samples, TileColours& out);
/// Lays a premultiplied colour over a tile. Its blue, green, red and alpha each run from 0 to 255.
void tint(const std::array<Corners, 4>& colour, TileColours& tile);

struct Block {
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;
};
constexpr int kWidestBlock = 256;
/// Writes a block of a plane that is half as wide and half as high, through the filter 1 3 3 1.
void halve(const Plane& from, bool isDeep, const Block& block, std::uint8_t* plane, int bytesPerRow);

/// From two rows of 0xFFRRGGBB, of an even width, to BT.709's 4:2:0 in the usual range.
void toYuv420(const std::uint32_t* upper, const std::uint32_t* lower, int width,
              const std::array<std::uint8_t*, 2>& lumaRows, std::uint8_t* cb, std::uint8_t* cr);

} // namespace periphon::kernels
