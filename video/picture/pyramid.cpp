#include "video/picture/pyramid.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace periphon {
namespace {

constexpr int kBlockWidth = kernels::kWidestBlock;
constexpr int kBlockHeight = 32;
constexpr float kReach = 6; // of the widest kernel, in lumas

int partsOf(int whole, int part) {
    return (whole + part - 1) / part;
}

} // namespace

void Pyramid::setFrame(const PlanarFrame& frame) {
    const auto hasSameSize = [](const Plane& a, const Plane& b) {
        return a.width == b.width && a.height == b.height;
    };
    if (levels_.empty() || isDeep_ != frame.isDeep() ||
        !std::ranges::equal(levels_[0].planes, frame.planes, hasSameSize)) {
        levels_ = std::vector<Level>(1);
    }
    isDeep_ = frame.isDeep();
    levels_[0].planes = frame.planes;
    if (std::exchange(serial_, frame.serial) != frame.serial) {
        for (Level& level : levels_) {
            std::ranges::fill(level.blocks, State::Missing);
        }
    }
}

void Pyramid::allocate(int level) {
    while (std::ssize(levels_) <= level) {
        Level next{levels_.back().planes};
        std::size_t size = Plane::kPaddingBytes;
        for (Plane& plane : next.planes) {
            plane = {nullptr, partsOf(plane.width, 2), partsOf(plane.height, 2)};
            plane.bytesPerRow = plane.width * (isDeep_ ? 2 : 1);
            size += static_cast<std::size_t>(plane.bytesPerRow) * plane.height;
        }
        next.samples = std::make_unique<std::uint8_t[]>(size);
        const std::uint8_t* start = next.samples.get();
        for (Plane& plane : next.planes) {
            plane.data =
                std::exchange(start, start + static_cast<std::size_t>(plane.bytesPerRow) * plane.height);
        }
        next.columns = partsOf(next.planes[0].width, kBlockWidth);
        next.rows = partsOf(next.planes[0].height, kBlockHeight);
        next.blocks.resize(static_cast<std::size_t>(next.columns) * next.rows);
        levels_.push_back(std::move(next));
    }
}

void Pyramid::want(int level, const Area& area) {
    if (level == 0) {
        return;
    }
    allocate(level);
    const auto width = static_cast<float>(planes(level)[0].width);
    const auto height = static_cast<float>(planes(level)[0].height);
    const auto blockAt = [](float sample, int size) {
        return static_cast<int>(std::floor(sample / static_cast<float>(size)));
    };
    wantBlocks(level, blockAt(area.left * width - kReach, kBlockWidth),
               blockAt(area.top * height - kReach, kBlockHeight),
               blockAt(area.right * width + kReach, kBlockWidth),
               blockAt(area.bottom * height + kReach, kBlockHeight));
}

void Pyramid::wantBlocks(int level, int left, int top, int right, int bottom) {
    Level& own = levels_[level];
    for (int row = std::max(top, 0); row <= std::min(bottom, own.rows - 1); ++row) {
        for (int column = std::max(left, 0); column <= std::min(right, own.columns - 1); ++column) {
            const int block = row * own.columns + column;
            if (own.blocks[block] != State::Missing) {
                continue;
            }
            own.blocks[block] = State::Wanted;
            own.wanted.push_back(block);
            if (level > 1) {
                wantBlocks(level - 1, 2 * column - 1, 2 * row - 1, 2 * column + 2, 2 * row + 2);
            }
        }
    }
}

void Pyramid::makeWanted(ParallelLoop& loop) {
    for (int level = 1; level < std::ssize(levels_); ++level) {
        std::vector<int>& wanted = levels_[level].wanted;
        std::ranges::sort(wanted); // memory is read quickest in order
        loop.run(static_cast<int>(wanted.size()), [&](int index) { make(level, wanted[index]); });
        wanted.clear();
    }
}

void Pyramid::make(int level, int block) {
    Level& own = levels_[level];
    for (int index = 0; index < 3; ++index) {
        const Plane& plane = own.planes.at(index);
        const int width =
            kBlockWidth / (levels_[0].planes.at(index).width < levels_[0].planes[0].width ? 2 : 1);
        const int height =
            kBlockHeight / (levels_[0].planes.at(index).height < levels_[0].planes[0].height ? 2 : 1);
        const int left = block % own.columns * width;
        const int top = block / own.columns * height;
        kernels::halve(planes(level - 1).at(index), isDeep_,
                       {left, top, std::min(width, plane.width - left), std::min(height, plane.height - top)},
                       own.samples.get() + (plane.data - own.samples.get()), plane.bytesPerRow);
    }
    own.blocks[block] = State::Made;
}

} // namespace periphon
