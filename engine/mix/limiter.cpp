// The gain that each peak needs is held for the whole look-ahead and then averaged twice over it, so the gain
// has fully arrived, along a curve with no corner, when the peak leaves the delay.
#include "engine/mix/limiter.h"

#include "engine/dsp/levels.h"

#include <utility>

namespace periphon {
namespace {

constexpr double kLookAheadSeconds = 0.003;
constexpr double kHoldSeconds = 0.0125; // half a period of 40 Hz, so that the gain does not ride a bass note
constexpr int kFramesRoundAPeak = 8;    // that make up a peak between samples, and so need the same gain
constexpr double kBusySeconds = 0.5;
constexpr double kQuickestAutomaticMilliseconds = 40;
constexpr double kAgainstRounding = 1 - 1e-6;
constexpr double kReleased = 1e-5;
constexpr std::int64_t kUnity = std::int64_t{1} << 36;

float makeUpOf(const LimiterSettings& settings) {
    return settings.isOn ? static_cast<float>(gainOf(settings.ceilingDecibels - settings.thresholdDecibels))
                         : 1;
}

} // namespace

std::int64_t Limiter::RunningSum::add(std::int64_t value) {
    next = next + 1 == values.size() ? 0 : next + 1;
    return sum += value - std::exchange(values[next], value);
}

Limiter::Limiter(int channels, int sampleRate, const LimiterSettings& settings)
    : sampleRate_(sampleRate), smoothingFrames_(static_cast<int>(kLookAheadSeconds * sampleRate / 2)),
      delayFrames_(TruePeak::kDelayFrames + 2 * smoothingFrames_ + kFramesRoundAPeak),
      input_(sampleRate, makeUpOf(settings)), peaks_(channels),
      delayed_(channels, delayFrames_, kMaxBlockFrames),
      dips_(delayFrames_ + static_cast<int>(kHoldSeconds * sampleRate)), first_(smoothingFrames_, kUnity),
      second_(smoothingFrames_, first_.sum), gains_(kMaxBlockFrames) {
    set(settings);
}

void Limiter::set(const LimiterSettings& settings) {
    makeUp_ = makeUpOf(settings);
    const double ceiling = settings.isOn ? gainOf(settings.ceilingDecibels) : INFINITY;
    ceiling_ = static_cast<float>(ceiling);
    ceiling_ = ceiling_ > ceiling ? std::nextafter(ceiling_, 0.0F) : ceiling_;
    longestRelease_ = settings.releaseMilliseconds * sampleRate_ / 1000;
    shortestRelease_ = settings.releasesAutomatically
                           ? std::min(longestRelease_, kQuickestAutomaticMilliseconds * sampleRate_ / 1000)
                           : longestRelease_;
}

double Limiter::lowestRecently(double gain) {
    const auto dip = [this](std::size_t age) -> Dip& { return dips_[(oldestDip_ + age) % dips_.size()]; };
    ++frame_;
    if (dipCount_ > 0 && frame_ - dip(0).frame >= std::ssize(dips_)) {
        oldestDip_ = (oldestDip_ + 1) % dips_.size();
        --dipCount_;
    }
    if (gain < 1) {
        while (dipCount_ > 0 && dip(dipCount_ - 1).gain >= gain) {
            --dipCount_;
        }
        dip(dipCount_++) = {frame_, gain};
    }
    return dipCount_ > 0 ? dips_[oldestDip_].gain : 1;
}

// Release quickly after a lone peak, to avoid an audible dip, and slowly in steady limiting, to avoid
// pumping.
double Limiter::released(double gain) {
    busyShare_ += ((gain < 1 ? 1 : 0) - busyShare_) / (kBusySeconds * sampleRate_);
    envelope_ =
        gain - envelope_ < kReleased
            ? gain
            : envelope_ + (gain - envelope_) / std::lerp(shortestRelease_, longestRelease_, busyShare_);
    return envelope_;
}

float Limiter::process(AudioView sound) {
    input_.apply(sound, makeUp_);
    const std::span<const float> peaks = peaks_.process(sound, ceiling_);
    // The usual case: no peak to limit, and no release in progress.
    const bool isAtRest =
        dipCount_ == 0 && envelope_ == 1 && second_.sum == kUnity * smoothingFrames_ * smoothingFrames_;
    delayed_.push(sound);
    if (isAtRest && peakOf(peaks) <= ceiling_) {
        busyShare_ *= std::exp(-sound.frames() / (kBusySeconds * sampleRate_));
        copy(delayed_.delayedBy(delayFrames_), sound);
        return 1;
    }
    const auto whole = static_cast<double>(kUnity * smoothingFrames_ * smoothingFrames_);
    float lowest = 1;
    for (std::size_t frame = 0; frame < peaks.size(); ++frame) {
        const double needed = peaks[frame] > ceiling_ ? kAgainstRounding * ceiling_ / peaks[frame] : 1;
        const auto gain = static_cast<std::int64_t>(released(lowestRecently(needed)) * kUnity);
        gains_[frame] = static_cast<float>(static_cast<double>(second_.add(first_.add(gain))) / whole);
        lowest = std::min(lowest, gains_[frame]);
    }
    for (int channel = 0; channel < sound.channels(); ++channel) {
        std::ranges::transform(delayed_.delayedBy(delayFrames_).channel(channel), gains_,
                               sound.channel(channel).begin(), std::multiplies());
    }
    return lowest;
}

} // namespace periphon
