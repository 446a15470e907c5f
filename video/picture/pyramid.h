#pragma once

#include "engine/base/parallel_loop.h"
#include "video/picture/picture_kernels.h"

namespace periphon {

/// A frame at half its size, a quarter and so on. Only the blocks that are asked for are worked out, each
/// once.
class Pyramid {
public:
    static constexpr int kHighestLevel = 8;

    /// In shares of the frame. It may reach beyond the edges.
    struct Area {
        float left = 0;
        float top = 0;
        float right = 0;
        float bottom = 0;
    };

    /// The frame's samples must stay for as long as it is used.
    void setFrame(const PlanarFrame& frame);
    /// Asks for all that a kernel may read round this area.
    void want(int level, const Area& area);
    void makeWanted(ParallelLoop& loop);
    /// Level 0 is the frame itself.
    const std::array<Plane, 3>& planes(int level) const { return levels_.at(level).planes; }

private:
    enum class State : std::uint8_t { Missing, Wanted, Made };
    struct Level {
        std::array<Plane, 3> planes;
        std::unique_ptr<std::uint8_t[]> samples;
        int columns = 0; ///< of blocks
        int rows = 0;
        std::vector<State> blocks;
        std::vector<int> wanted;
    };

    void allocate(int level);
    void wantBlocks(int level, int left, int top, int right, int bottom);
    void make(int level, int block);

    std::vector<Level> levels_;
    std::uint64_t serial_ = 0;
    bool isDeep_ = false;
};

} // namespace periphon
