#include "engine/dsp/true_peak.h"

#include "engine/dsp/kernels.h"
#include "engine/dsp/levels.h"
#include "engine/dsp/windowed_sinc.h"

namespace periphon {
namespace {

constexpr int kOversampling = 8;
constexpr int kTaps = 2 * TruePeak::kDelayFrames;

void raiseTo(std::span<const float> sound, std::span<float> peaks) {
    for (std::size_t frame = 0; frame < sound.size(); ++frame) {
        peaks[frame] = std::max(peaks[frame], std::abs(sound[frame]));
    }
}

} // namespace

TruePeak::TruePeak(int channels)
    : history_(channels, kTaps - 1, kMaxBlockFrames), phases_(kOversampling - 1, kTaps),
      between_(kOversampling - 1, kMaxBlockFrames), peaks_(kMaxBlockFrames) {
    for (int phase = 0; phase < phases_.channels(); ++phase) {
        fillWindowedSinc(phases_.channel(phase), (phase + 1.0) / kOversampling, 1, 6);
        float gain = 0;
        for (const float tap : phases_.channel(phase)) {
            gain += std::abs(tap);
        }
        mostGain_ = std::max(mostGain_, gain);
    }
}

std::span<const float> TruePeak::process(ConstAudioView in, float floor) {
    history_.push(in);
    const std::span<float> peaks = std::span(peaks_).first(in.frames());
    std::ranges::fill(peaks, 0.0F);
    const AudioView between = between_.view().first(in.frames());
    for (int channel = 0; channel < in.channels(); ++channel) {
        if (peakOf(history_.whole().channel(channel)) * mostGain_ <= floor) {
            continue;
        }
        raiseTo(history_.delayedBy(kDelayFrames).channel(channel), peaks);
        kernels::mix(phases_.view(), history_.lagsOf(channel), between);
        for (int phase = 0; phase < between.channels(); ++phase) {
            raiseTo(between.channel(phase), peaks);
        }
    }
    return peaks;
}

} // namespace periphon
