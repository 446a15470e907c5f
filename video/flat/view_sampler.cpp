#include "video/flat/view_sampler.h"

#include <cstring>

namespace periphon {
namespace {

using kernels::kTileSide;

int tilesFor(int pixels) {
    return (pixels + kTileSide - 1) / kTileSide;
}

/// The axis that shrinks less decides. Near a pole the other axis holds no detail.
int levelFor(const Patch& patch, const PlanarFrame& frame) {
    const float samplesPerPixel = std::min(patch.pixelWidth * static_cast<float>(frame.width()),
                                           patch.pixelHeight * static_cast<float>(frame.height()));
    return samplesPerPixel < 2 ? 0 : std::min(std::ilogb(samplesPerPixel), Pyramid::kHighestLevel);
}

/// One axis of a patch.
struct Span {
    int lumas; ///< of the whole frame
    double partStart;
    double partEnd;
    float start;
    float end;
    float pixel;

    /// For a plane of `samples` at this level.
    kernels::PlaneAxis axis(int level, int samples, bool isSubsampled, bool isSitedFirst) const {
        const auto shrink = static_cast<float>(1 << level);
        const float scale = static_cast<float>(lumas) / shrink / (isSubsampled ? 2.0F : 1.0F);
        const int first = std::clamp(static_cast<int>(std::lround(partStart * scale)), 0, samples - 1);
        return {.scale = scale,
                .offset = isSubsampled && isSitedFirst ? 0.25F / shrink - 0.5F : -0.5F,
                .first = first,
                .last = std::clamp(static_cast<int>(std::lround(partEnd * scale)) - 1, first, samples - 1),
                .blur = std::min(2 - 2 / std::max(pixel * scale, 1.0F), 1.0F)};
    }

    bool staysInside(const kernels::PlaneAxis& axis) const {
        constexpr float kReach = 2.1F;
        return start * axis.scale + axis.offset - kReach > static_cast<float>(axis.first) &&
               end * axis.scale + axis.offset + kReach < static_cast<float>(axis.last);
    }
};

/// Blue, green, red and alpha.
std::array<float, 4> heatTowards(const QImage& heat, const Vector3& ray) {
    const QPointF place = unrolled(ray);
    const double x = (place.x() + 1) * heat.width() - 0.5;
    const double y = std::clamp(place.y() * heat.height() - 0.5, 0.0, heat.height() - 1.0);
    std::array<float, 4> colour{};
    for (int corner = 0; corner < 4; ++corner) {
        const int column = static_cast<int>(x) + corner % 2;
        const int row = static_cast<int>(y) + corner / 2;
        const auto* line =
            reinterpret_cast<const QRgb*>(heat.constScanLine(std::min(row, heat.height() - 1)));
        const auto weight = static_cast<float>((1 - std::abs(x - column)) * (1 - std::abs(y - row)));
        for (int byte = 0; byte < 4; ++byte) {
            colour[byte] += weight * static_cast<float>(line[column % heat.width()] >> 8 * byte & 0xFF);
        }
    }
    return colour;
}

/// The radar's heat is smooth, so it is looked up only at a tile's corners.
void overlayHeatMap(const QImage& heat, const ViewRays& rays, QPoint corner, kernels::TileColours& tile) {
    std::array<kernels::Corners, 4> colour{};
    for (int index = 0; index < 4; ++index) {
        const QPoint point = corner + QPoint(index % 2, index / 2) * kTileSide;
        const std::array<float, 4> own = heatTowards(heat, rays.at(point.x(), point.y()));
        for (int byte = 0; byte < 4; ++byte) {
            colour[byte][index] = own[byte];
        }
    }
    if (std::ranges::max(colour[3]) > 0) {
        kernels::tint(colour, tile);
    }
}

void blendLenses(const FrameProjection& projection, const ViewRays& rays, QPoint corner,
                 const kernels::TileColours& farther, kernels::TileColours& tile) {
    for (int y = 0; y < kTileSide; ++y) {
        for (int x = 0; x < kTileSide; ++x) {
            const double share =
                projection.shareOfFartherLens(rays.at(corner.x() + x + 0.5, corner.y() + y + 0.5));
            QRgb& own = tile[y * kTileSide + x];
            const auto mixed = [&](int (*part)(QRgb)) {
                return static_cast<int>(0.5 + part(own) +
                                        share * (part(farther[y * kTileSide + x]) - part(own)));
            };
            own = qRgb(mixed(qRed), mixed(qGreen), mixed(qBlue));
        }
    }
}

} // namespace

struct ViewSampler::Job {
    const PlanarFrame& frame;
    const ColourTables& colours;
    FrameProjection projection;
    ViewRays worldRays;
    ViewRays pictureRays;
    QImage heat;
    QRgb* pixels;
};

const QImage& ViewSampler::draw(const QImage& image, const FrameMapping& mapping, const Viewpoint& viewpoint,
                                QSize size, const QImage& heat) {
    if (std::exchange(imageKey_, image.cacheKey()) != image.cacheKey()) {
        const QImage rgb = image.convertToFormat(QImage::Format_RGB32);
        imagePlanes_ = PlanarFrame::ofRgb(rgb.constBits(), rgb.width(), rgb.height(),
                                          static_cast<int>(rgb.bytesPerLine()));
    }
    return draw(imagePlanes_, mapping, viewpoint, size, heat);
}

const QImage& ViewSampler::draw(const PlanarFrame& frame, const FrameMapping& mapping,
                                const Viewpoint& viewpoint, QSize size, const QImage& heat) {
    const View view{mapping, viewpoint.flat ? Viewpoint{.flat = true} : viewpoint, size};
    const std::pair contents{frame.serial, heat.cacheKey()};
    const bool isNewView = std::exchange(planned_, view) != view;
    if (std::exchange(drawn_, contents) == contents && !isNewView) {
        return view_;
    }
    if (view_.size() != size || !view_.isDetached()) {
        view_ = QImage(size, QImage::Format_RGB32);
    }
    if (view_.isNull() || frame.width() == 0) {
        view_.fill(kEmptyColour);
        return view_;
    }
    if (!colours_ || colours_->coding != frame.colour || colours_->bits != frame.bits) {
        colours_.emplace(frame.colour, frame.bits);
    }
    const Job job{frame,
                  *colours_,
                  FrameProjection(mapping),
                  {viewpoint, size},
                  {viewpoint, size, mapping.pose},
                  heat.convertToFormat(QImage::Format_ARGB32_Premultiplied),
                  reinterpret_cast<QRgb*>(view_.bits())};
    const int rows = tilesFor(size.height());
    if (const int planned = mapping.projection == "DUAL_FISHEYE" ? 2 * rows : rows;
        isNewView || std::ssize(rows_) != planned) {
        const FrameProjection farther(mapping, FrameProjection::Lens::Farther);
        rows_.resize(planned);
        loop_.run(planned, [&](int row) {
            planTileRow(row < rows ? job.projection : farther, job.pictureRays, row % rows,
                        tilesFor(size.width()), rows_[row]);
        });
    }
    requestPyramidLevels(job);
    pyramid_.makeWanted(loop_);
    loop_.run(rows, [&](int row) { drawRow(job, row); });
    return view_;
}

void ViewSampler::requestPyramidLevels(const Job& job) {
    pyramid_.setFrame(job.frame);
    for (const TileRow& row : rows_) {
        for (const Patch& patch : row.patches) {
            const int level = patch.part == FrameProjection::Place::kNowhere ? 0 : levelFor(patch, job.frame);
            if (level == 0) {
                continue;
            }
            const FrameProjection::Part& part = job.projection.part(patch.part);
            const auto [left, top, right, bottom] = patch.area;
            pyramid_.want(level, patch.area);
            if (part.wraps) {
                const auto round = static_cast<float>(part.area.width());
                const float shift = left < part.area.center().x() ? round : -round;
                pyramid_.want(level, {left + shift, top, right + shift, bottom});
                if (right - left > round / 4) { // round a pole
                    pyramid_.want(level, {left - shift, top, right - shift, bottom});
                }
            }
        }
    }
}

void ViewSampler::drawTile(const Job& job, const TileRow& row, std::vector<Patch>::const_iterator& patch,
                           kernels::TileColours& tile) const {
    alignas(64) kernels::TileColours piece;
    for (const int column = patch->column; patch != row.patches.end() && patch->column == column; ++patch) {
        drawPatch(job, row, *patch, patch->fillsTile ? tile : piece);
        for (int pixel = 0; !patch->fillsTile && pixel < kernels::kTilePixels; ++pixel) {
            if (row.maps[patch->map].part[pixel] == patch->part) {
                tile[pixel] = piece[pixel];
            }
        }
    }
}

void ViewSampler::drawRow(const Job& job, int row) const {
    const TileRow& plan = rows_[row];
    const int fartherRow = row + tilesFor(view_.height());
    const TileRow* farther = fartherRow < std::ssize(rows_) ? &rows_[fartherRow] : nullptr;
    auto fartherPatch = (farther != nullptr ? *farther : plan).patches.begin();
    alignas(64) kernels::TileColours tile;
    alignas(64) kernels::TileColours other;
    for (auto patch = plan.patches.begin(); patch != plan.patches.end();) {
        const QPoint corner = QPoint(patch->column, row) * kTileSide;
        drawTile(job, plan, patch, tile);
        if (farther != nullptr) {
            const bool isOffSeam =
                fartherPatch->fillsTile && fartherPatch->part == FrameProjection::Place::kNowhere;
            drawTile(job, *farther, fartherPatch, other);
            if (!isOffSeam) {
                blendLenses(job.projection, job.pictureRays, corner, other, tile);
            }
        }
        if (!job.heat.isNull()) {
            overlayHeatMap(job.heat, job.worldRays, corner, tile);
        }
        const std::ptrdiff_t width = view_.width();
        const std::ptrdiff_t columns = width - corner.x();
        for (int y = 0; y < std::min(kTileSide, view_.height() - corner.y()); ++y) {
            QRgb* out = job.pixels + (corner.y() + y) * width + corner.x();
            if (columns >= kTileSide) { // a copy of a fixed size needs no call
                std::memcpy(out, &tile[y * kTileSide], kTileSide * sizeof(QRgb));
            } else {
                std::copy_n(&tile[y * kTileSide], columns, out);
            }
        }
    }
}

void ViewSampler::drawPatch(const Job& job, const TileRow& row, const Patch& patch,
                            kernels::TileColours& out) const {
    if (patch.part == FrameProjection::Place::kNowhere) {
        out.fill(kEmptyColour);
        return;
    }
    alignas(64) kernels::TileValues smoothU;
    alignas(64) kernels::TileValues smoothV;
    const bool isSmooth = patch.map == Patch::kSmooth;
    if (isSmooth) {
        kernels::interpolate(patch.u, smoothU);
        kernels::interpolate(patch.v, smoothV);
    }
    const PlanarFrame& frame = job.frame;
    const FrameProjection::Part& part = job.projection.part(patch.part);
    const Span x{frame.width(),   part.area.left(), part.area.right(),
                 patch.area.left, patch.area.right, patch.pixelWidth};
    const Span y{frame.height(), part.area.top(),   part.area.bottom(),
                 patch.area.top, patch.area.bottom, patch.pixelHeight};
    const int level = levelFor(patch, frame);
    alignas(64) std::array<kernels::TileValues, 3> samples;
    kernels::PlaneLookup lookup{.isDeep = frame.isDeep()};
    for (int index = 0; index < 3; ++index) {
        const Plane& plane = pyramid_.planes(level)[index];
        const bool isNarrow = frame.planes[index].width < frame.width();
        const bool isLow = frame.planes[index].height < frame.height();
        if (index < 2) { // the third plane has the geometry of the second
            lookup.x = x.axis(level, plane.width, isNarrow, frame.isChromaLeft);
            lookup.y = y.axis(level, plane.height, isLow, frame.isChromaTop);
            lookup.x.wraps = part.wraps;
            lookup.staysInside = patch.fillsTile && x.staysInside(lookup.x) && y.staysInside(lookup.y);
        }
        lookup.isLinear = isNarrow && isLow;
        kernels::sample(plane, lookup, isSmooth ? smoothU : row.maps[patch.map].u,
                        isSmooth ? smoothV : row.maps[patch.map].v, samples[index]);
    }
    kernels::toScreenColours(job.colours, samples, out);
}

} // namespace periphon
