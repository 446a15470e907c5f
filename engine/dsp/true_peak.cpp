#include "engine/dsp/true_peak.h"

#include "engine/dsp/kernels.h"
#include "engine/dsp/levels.h"
#include "engine/dsp/windowed_sinc.h"

namespace periphon {
namespace {

// The rate is first doubled, by a filter long enough for the very top of the band. A short filter then
// suffices for the remaining factor of four.
constexpr int kShortReach = 3; // frames to each side
constexpr int kLongTaps = 2 * (TruePeak::kDelayFrames - kShortReach);
constexpr int kShortTaps = 4 * kShortReach;
constexpr int kFinerPhases = 3;
constexpr int kMostHalves = kMaxBlockFrames + 2 * kShortReach;

/// The largest peak gain that any of the filters can give a signal.
float mostGainOf(ConstAudioView filters) {
    float most = 1;
    for (int filter = 0; filter < filters.channels(); ++filter) {
        float gain = 0;
        for (const float tap : filters.channel(filter)) {
            gain += std::abs(tap);
        }
        most = std::max(most, gain);
    }
    return most;
}

/// `doubled` has two samples for each peak.
void raiseTo(const float* doubled, std::span<float> peaks) {
    for (std::size_t frame = 0; frame < peaks.size(); ++frame) {
        peaks[frame] =
            std::max(peaks[frame], std::max(std::abs(doubled[2 * frame]), std::abs(doubled[2 * frame + 1])));
    }
}

} // namespace

TruePeak::TruePeak(int channels)
    : history_(channels, 2 * kDelayFrames - 1, kMaxBlockFrames), long_(1, kLongTaps),
      short_(kFinerPhases, kShortTaps), doubled_(1, 2 * kMostHalves), between_(kFinerPhases, 2 * kMostHalves),
      peaks_(kMaxBlockFrames) {
    fillWindowedSinc(long_.channel(0), 0.5, 1, 4.5);
    for (int phase = 0; phase < kFinerPhases; ++phase) {
        fillWindowedSinc(short_.channel(phase), (phase + 1.0) / (kFinerPhases + 1), 1, 7);
    }
    longGain_ = mostGainOf(long_.view());
    shortGain_ = mostGainOf(short_.view());
}

std::span<const float> TruePeak::process(ConstAudioView in, float floor) {
    history_.push(in);
    const std::span<float> peaks = std::span(peaks_).first(in.frames());
    std::ranges::fill(peaks, 0.0F);
    const int halves = in.frames() + 2 * kShortReach;
    const std::span<float> doubled = doubled_.channel(0).first(2 * halves);
    for (int channel = 0; channel < in.channels(); ++channel) {
        const std::span<const float> sound = history_.whole().channel(channel);
        if (peakOf(sound) * longGain_ * shortGain_ <= floor) {
            continue;
        }
        kernels::mix(long_.view(), {sound.data(), kLongTaps, halves, 1},
                     between_.view().channelRange(0, 1).first(halves));
        kernels::packComplex(sound.subspan(kLongTaps / 2 - 1, halves), between_.channel(0).data(),
                             reinterpret_cast<kernels::Complex*>(doubled.data()));
        if (peakOf(doubled) * shortGain_ <= floor) {
            continue;
        }
        raiseTo(&doubled[2 * kShortReach], peaks);
        kernels::mix(short_.view(), {&doubled[1], kShortTaps, 2 * in.frames(), 1},
                     between_.view().first(2 * in.frames()));
        for (int phase = 0; phase < kFinerPhases; ++phase) {
            raiseTo(between_.channel(phase).data(), peaks);
        }
    }
    return peaks;
}

} // namespace periphon
