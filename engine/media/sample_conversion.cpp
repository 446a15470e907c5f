#include "engine/media/sample_conversion.h"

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
bool convert(const AVFrame& frame, double scale, double zero, AudioView out) {
    const bool planar = av_sample_fmt_is_planar(static_cast<AVSampleFormat>(frame.format)) != 0;
    const int step = planar ? 1 : out.channels();
    bool sane = true;
    for (int channel = 0; channel < out.channels(); ++channel) {
        const Sample* from = reinterpret_cast<const Sample*>(frame.extended_data[planar ? channel : 0]) +
                             (planar ? 0 : channel);
        const std::span<float> to = out.channel(channel);
        for (int index = 0; index < frame.nb_samples; ++index) {
            const double value = (static_cast<double>(from[index * step]) - zero) * scale;
            const bool usable = std::abs(value) <= kLargestSample;
            to[index] = usable ? static_cast<float>(value) : 0;
            sane = sane && usable;
        }
    }
    return sane;
}

} // namespace

bool toPlanarFloat(const AVFrame& frame, AudioView out) {
    switch (av_get_packed_sample_fmt(static_cast<AVSampleFormat>(frame.format))) {
    case AV_SAMPLE_FMT_U8:
        return convert<std::uint8_t>(frame, 0x1p-7, 128, out);
    case AV_SAMPLE_FMT_S16:
        return convert<std::int16_t>(frame, 0x1p-15, 0, out);
    case AV_SAMPLE_FMT_S32:
        return convert<std::int32_t>(frame, 0x1p-31, 0, out);
    case AV_SAMPLE_FMT_S64:
        return convert<std::int64_t>(frame, 0x1p-63, 0, out);
    case AV_SAMPLE_FMT_FLT:
        return convert<float>(frame, 1, 0, out);
    case AV_SAMPLE_FMT_DBL:
        return convert<double>(frame, 1, 0, out);
    default:
        silence(out);
        return false;
    }
}

} // namespace periphon
