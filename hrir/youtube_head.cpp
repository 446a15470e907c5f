#include "hrir/youtube_head.h"

#include "engine/base/trouble.h"
#include "engine/dsp/minimum_phase.h"
#include "engine/dsp/resampler.h"
#include "engine/sphere/harmonics.h"

#include <cstdint>

extern "C" {
#include <libavutil/base64.h>
}

namespace periphon {
namespace {

constexpr int kRate = 48000;
constexpr int kTaps = 256;
constexpr int kWavHeaderBytes = 44;

/// A 16-bit stereo WAV with the left-ear filters of two channels. The package's checksum fixes its layout.
struct PublishedFile {
    int order;
    const char* base64;
};

const std::vector<PublishedFile>& publishedFiles() {
    static const std::vector<PublishedFile> files{
#include "youtube_filters.inc"
    };
    return files;
}

} // namespace

bool hasYoutubeHead() {
    return !publishedFiles().empty();
}

Ambinaural youtubeAmbinaural(int order, int sampleRate) {
    if (!hasYoutubeHead()) {
        throw InputError(
            "This build has no YouTube head: it needs the npm package omnitone 1.3.0. "
            "Connect to the network, run \"cmake --preset release\" and build again, or use the KEMAR head.");
    }
    AudioBuffer filters(channelsOfOrder(order), kTaps);
    int acn = 0;
    for (const PublishedFile& file : publishedFiles()) {
        if (file.order != order) {
            continue;
        }
        std::array<std::uint8_t, kWavHeaderBytes + 4 * kTaps> wav{};
        av_base64_decode(wav.data(), file.base64, wav.size());
        for (int side = 0; side < 2 && acn < filters.channels(); ++side, ++acn) {
            for (int tap = 0; tap < kTaps; ++tap) {
                const std::uint8_t* bytes = &wav[kWavHeaderBytes + 4 * tap + 2 * side];
                filters.channel(acn)[tap] = static_cast<std::int16_t>(bytes[0] | bytes[1] << 8) / 32768.0F;
            }
        }
    }
    return {order, sampleRate, resampleFilters(filters.view(), kRate, sampleRate), {}};
}

Ambinaural withStreamCut(const Ambinaural& symmetric) {
    const AudioBuffer cut = minimumPhaseFilter(symmetric.taps(), symmetric.sampleRate, [](double hertz) {
        return -70 * std::pow(std::clamp((hertz - 16'200) / 900, 0.0, 1.0), 2); // 3 dB down near 16.4 kHz
    });
    Ambinaural filters{symmetric.order, symmetric.sampleRate,
                       AudioBuffer(symmetric.left.channels(), 2 * cut.frames())};
    for (int acn = 0; acn < filters.left.channels(); ++acn) {
        for (int tap = 0; tap < cut.frames(); ++tap) {
            addScaled(symmetric.left.channel(acn), cut.channel(0)[tap],
                      filters.left.channel(acn).subspan(tap));
        }
    }
    return filters;
}

} // namespace periphon
