#pragma once

#include "video/flat/tile_plan.h"

#include <QImage>

namespace periphon {

/// Draws views on the processor, straight from a frame's planes, so that the work goes only on what is in
/// view.
///
/// Where the film is magnified the kernel is Catmull-Rom's. As the film shrinks the kernel widens, and at
/// each halving it moves on to a smaller copy, so that fine detail does not shimmer. Keep one for a run of
/// views: it caches the tile plan and the last image. One thread at a time may use it.
class ViewSampler {
public:
    /// A flat view fills the whole size. `heat` is as for `SphereRenderer::setHeat`. The image is of
    /// Format_RGB32, and its cache key stays while nothing changes.
    const QImage& draw(const PlanarFrame& frame, const FrameMapping& mapping, const Viewpoint& viewpoint,
                       QSize size, const QImage& heat = {});
    /// The same from an image, which is split into planes once for each cache key.
    const QImage& draw(const QImage& image, const FrameMapping& mapping, const Viewpoint& viewpoint,
                       QSize size, const QImage& heat = {});

private:
    struct Job;
    using View = std::tuple<FrameMapping, Viewpoint, QSize>;

    void requestPyramidLevels(const Job& job);
    void drawRow(const Job& job, int row) const;
    /// Draws the tile whose first patch this is, and moves on to the next tile's.
    void drawTile(const Job& job, const TileRow& row, std::vector<Patch>::const_iterator& patch,
                  kernels::TileColours& tile) const;
    void drawPatch(const Job& job, const TileRow& row, const Patch& patch, kernels::TileColours& out) const;

    ParallelLoop loop_;
    std::optional<View> planned_;
    std::vector<TileRow> rows_; // of dual fisheye, those of the farther lens follow
    Pyramid pyramid_;
    std::optional<ColourTables> colours_;
    std::pair<std::uint64_t, qint64> drawn_; // the frame's serial, and the heat's key
    QImage view_;
    qint64 imageKey_ = 0;
    PlanarFrame imagePlanes_;
};

} // namespace periphon
