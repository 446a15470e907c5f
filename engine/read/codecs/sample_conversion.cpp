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
bool convert(const AVFrame& frame, float scale, float zero, AudioView out) {
    const bool planar = av_sample_fmt_is_planar(static_cast<AVSampleFormat>(frame.format)) != 0;
    const int step = planar ? 1 : out.channels();
    constexpr int kTileFrames =
        64; // of all channels, which stay in the nearest cache while they are taken apart
    using Real = std::conditional_t<sizeof(Sample) == 8, double, float>;
    bool sane = true;
    for (int first = 0; first < frame.nb_samples; first += kTileFrames) {
        for (int channel = 0; channel < out.channels(); ++channel) {
            const Sample* from = reinterpret_cast<const Sample*>(frame.extended_data[planar ? channel : 0]) +
                                 (planar ? 0 : channel) + std::ptrdiff_t{first} * step;
            for (float& to :
                 out.channel(channel).subspan(first, std::min(kTileFrames, frame.nb_samples - first))) {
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

bool silenceInvalidSamples(AudioView sound) {
    bool sane = true;
    for (int channel = 0; channel < sound.channels(); ++channel) {
        for (float& sample : sound.channel(channel)) {
            const bool usable = std::abs(sample) <= kLargestSample;
            sample = usable ? sample : 0;
            sane = sane && usable;
        }
    }
    return sane;
}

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
