#include "video/picture/planar_frame.h"

#include "engine/base/c_handle.h"
#include "engine/base/trouble.h"
#include "engine/formats/picture_layout.h"

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
}

#include <algorithm>
#include <atomic>
#include <string_view>
#include <vector>

namespace periphon {
namespace {

using SharedFrame = std::shared_ptr<AVFrame>;

constexpr std::array kPlanarFormats{"yuv420p",     "yuv422p",     "yuv444p",     "yuvj420p",    "yuvj422p",
                                    "yuvj444p",    "yuv420p10le", "yuv422p10le", "yuv444p10le", "yuv420p12le",
                                    "yuv422p12le", "yuv444p12le", "gbrp",        "gbrp10le",    "gbrp12le"};

SharedFrame shared(AVFrame* frame) {
    if (frame == nullptr) {
        throw std::bad_alloc();
    }
    return {frame, [](AVFrame* old) { av_frame_free(&old); }};
}

ColourCoding colourOf(const AVFrame& frame, const AVPixFmtDescriptor& format) {
    using enum ColourCoding::Matrix;
    using enum ColourCoding::Transfer;
    ColourCoding colour;
    switch (frame.colorspace) {
    case AVCOL_SPC_BT709:
    case AVCOL_SPC_SMPTE240M:
        break;
    case AVCOL_SPC_BT470BG:
    case AVCOL_SPC_SMPTE170M:
        colour.matrix = Bt601;
        break;
    case AVCOL_SPC_BT2020_NCL:
    case AVCOL_SPC_BT2020_CL:
        colour.matrix = Bt2020;
        break;
    default: // libmpv's guess, so that an export looks like the window
        colour.matrix = usualMatrixFor(frame.width, frame.height) == ColourMatrix::Bt709 ? Bt709 : Bt601;
    }
    colour.matrix = (format.flags & AV_PIX_FMT_FLAG_RGB) != 0 ? Rgb : colour.matrix;
    colour.isFullRange = colour.matrix == Rgb || frame.color_range == AVCOL_RANGE_JPEG ||
                         std::string_view(format.name).starts_with("yuvj");
    colour.transfer = frame.color_trc == AVCOL_TRC_SMPTE2084      ? Pq
                      : frame.color_trc == AVCOL_TRC_ARIB_STD_B67 ? Hlg
                                                                  : Sdr;
    colour.isWideGamut = frame.color_primaries == AVCOL_PRI_BT2020 ||
                         (frame.color_primaries == AVCOL_PRI_UNSPECIFIED && colour.matrix == Bt2020);
    return colour;
}

SharedFrame converted(const AVFrame& frame) {
    std::vector<AVPixelFormat> choices;
    std::ranges::transform(kPlanarFormats, std::back_inserter(choices), av_get_pix_fmt);
    choices.push_back(AV_PIX_FMT_NONE);
    const auto from = static_cast<AVPixelFormat>(frame.format);
    const AVPixelFormat to = avcodec_find_best_pix_fmt_of_list(choices.data(), from, 0, nullptr);
    const CHandle<SwsContext, sws_freeContext> scaler(sws_getContext(frame.width, frame.height, from,
                                                                     frame.width, frame.height, to,
                                                                     SWS_BICUBIC, nullptr, nullptr, nullptr));
    if (!scaler) {
        throw InputError("The picture's pixels are of a kind that cannot be converted.");
    }
    SharedFrame result = shared(av_frame_alloc());
    result->width = frame.width;
    result->height = frame.height;
    result->format = to;
    if (av_frame_get_buffer(result.get(), 0) < 0 || av_frame_copy_props(result.get(), &frame) < 0) {
        throw std::bad_alloc();
    }
    int* matrix = nullptr;
    std::array<int, 2> isFull{};
    std::array<int, 3> levels{};
    sws_getColorspaceDetails(scaler.get(), &matrix, &isFull[0], &matrix, &isFull[1], &levels[0], &levels[1],
                             &levels[2]);
    if (isFull[0] != 0 || isFull[1] != 0) { // or else the samples keep their range, whatever it is
        result->color_range = isFull[1] != 0 ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
    }
    sws_scale(scaler.get(), frame.data, frame.linesize, 0, frame.height, result->data, result->linesize);
    return result;
}

} // namespace

std::span<const char* const> planarFormats() {
    return kPlanarFormats;
}

int bitsOfFormat(const char* name) {
    const AVPixFmtDescriptor* format = av_pix_fmt_desc_get(av_get_pix_fmt(name));
    return format != nullptr ? format->comp[0].depth : 0;
}

std::uint64_t PlanarFrame::nextSerial() {
    static std::atomic<std::uint64_t> last = 0;
    return ++last;
}

PlanarFrame PlanarFrame::of(const AVFrame& frame) {
    const bool isPlanar = std::ranges::count(kPlanarFormats, frame.format, av_get_pix_fmt) > 0;
    const SharedFrame own = isPlanar ? shared(av_frame_clone(&frame)) : converted(frame);
    const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(own->format));
    const AVChromaLocation siting = own->chroma_location;
    PlanarFrame result{.bits = format.comp[0].depth, .colour = colourOf(*own, format), .owner = own};
    result.isChromaTop = siting == AVCHROMA_LOC_TOPLEFT;
    result.isChromaLeft = siting == AVCHROMA_LOC_UNSPECIFIED
                              ? !result.colour.isFullRange
                              : siting == AVCHROMA_LOC_LEFT || result.isChromaTop;
    for (int plane = 0; plane < 3; ++plane) {
        result.planes.at(plane) = {
            own->data[plane], AV_CEIL_RSHIFT(own->width, plane > 0 ? format.log2_chroma_w : 0),
            AV_CEIL_RSHIFT(own->height, plane > 0 ? format.log2_chroma_h : 0), own->linesize[plane]};
    }
    return result;
}

PlanarFrame PlanarFrame::ofRgb(const std::uint8_t* pixels, int width, int height, int bytesPerRow) {
    const std::size_t size = static_cast<std::size_t>(width) * height;
    const auto samples = std::make_shared<std::vector<std::uint8_t>>(3 * size + Plane::kPaddingBytes);
    PlanarFrame frame{.colour = {ColourCoding::Matrix::Rgb, true}, .owner = samples};
    for (int plane = 0; plane < 3; ++plane) {
        std::uint8_t* out = samples->data() + plane * size;
        frame.planes.at(plane) = {out, width, height, width};
        const int shift = std::array{8, 0, 16}.at(plane);
        for (std::ptrdiff_t row = 0; row < height; ++row) {
            const auto* in = reinterpret_cast<const std::uint32_t*>(pixels + row * bytesPerRow);
            std::transform(in, in + width, out + row * width, [shift](std::uint32_t pixel) {
                return static_cast<std::uint8_t>(pixel >> shift);
            });
        }
    }
    return frame;
}

} // namespace periphon
