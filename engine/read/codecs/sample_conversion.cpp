#include "engine/read/codecs/sample_conversion.h"

#include <cmath>
#include <cstdint>

extern "C" {
#include <libavutil/frame.h>
#include <libavutil/samplefmt.h>
}

namespace periphon {
namespace {

constexpr float kLargestSample = 1e4F; // 80 dB over full scale

template <typename Sample>
bool convert(const std::uint8_t* const* planes, bool planar, float scale, float zero, AudioView out) {
    const int step = planar ? 1 : out.channels();
    constexpr int kTileFrames =
        64; // of all channels, which stay in the nearest cache while they are taken apart
    using Real = std::conditional_t<sizeof(Sample) == 8, double, float>;
    bool sane = true;
    for (int first = 0; first < out.frames(); first += kTileFrames) {
        for (int channel = 0; channel < out.channels(); ++channel) {
            const Sample* from = reinterpret_cast<const Sample*>(planes[planar ? channel : 0]) +
                                 (planar ? 0 : channel) + std::ptrdiff_t{first} * step;
            for (float& to :
                 out.channel(channel).subspan(first, std::min(kTileFrames, out.frames() - first))) {
                const Real value = (static_cast<Real>(*from) - zero) * scale;
                const bool usable = std::is_integral_v<Sample> || std::abs(value) <= kLargestSample;
                to = usable ? static_cast<float>(value) : 0;
                sane = sane && usable;
                from += step;
            }
        }
    }
    return sane;
}

} // namespace

bool toPlanarFloat(const std::int32_t* interleaved, bool isFloat, float integerScale, AudioView out) {
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(interleaved);
    return isFloat ? convert<float>(&bytes, false, 1, 0, out)
                   : convert<std::int32_t>(&bytes, false, integerScale, 0, out);
}

bool toPlanarFloat(const AVFrame& frame, AudioView out) {
    const bool planar = av_sample_fmt_is_planar(static_cast<AVSampleFormat>(frame.format)) != 0;
    const AudioView samples = out.first(frame.nb_samples);
    switch (av_get_packed_sample_fmt(static_cast<AVSampleFormat>(frame.format))) {
    case AV_SAMPLE_FMT_U8:
        return convert<std::uint8_t>(frame.extended_data, planar, 0x1p-7, 128, samples);
    case AV_SAMPLE_FMT_S16:
        return convert<std::int16_t>(frame.extended_data, planar, 0x1p-15, 0, samples);
    case AV_SAMPLE_FMT_S32:
        return convert<std::int32_t>(frame.extended_data, planar, 0x1p-31, 0, samples);
    case AV_SAMPLE_FMT_S64:
        return convert<std::int64_t>(frame.extended_data, planar, 0x1p-63, 0, samples);
    case AV_SAMPLE_FMT_FLT:
        return convert<float>(frame.extended_data, planar, 1, 0, samples);
    case AV_SAMPLE_FMT_DBL:
        return convert<double>(frame.extended_data, planar, 1, 0, samples);
    default:
        silence(out);
        return false;
    }
}

} // namespace periphon
