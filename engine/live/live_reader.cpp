#include "engine/live/live_reader.h"

#include "engine/dsp/kernels.h"
#include "engine/dsp/windowed_sinc.h"

#include <utility>

namespace periphon {
namespace {

constexpr int kPhases = 256;
constexpr int kTaps = 48;
constexpr double kSteeringSeconds = 8;
constexpr double kMostSpeedChange = 0.001; // under two cents
constexpr double kMarginSeconds = 0.005;
constexpr double kWidestMarginSeconds = 0.06;
constexpr double kFarBehindSeconds = 0.04;

} // namespace

LiveReader::LiveReader(std::shared_ptr<const InputRing> ring, ChannelMix toField, int sampleRate)
    : ring_(std::move(ring)), toField_(std::move(toField)), inputRate_(ring_->sampleRate()),
      sampleRate_(sampleRate), ratio_(static_cast<double>(inputRate_) / sampleRate),
      phases_(kPhases + 1, std::min(InputRing::kLongestRead, kTaps * static_cast<int>(std::ceil(ratio_)))),
      taps_(1, phases_.frames()), frame_(1, ring_->read(0, 1).frames()),
      resampled_(toField_.inputs, kMaxBlockFrames), fade_(fadeFrames(sampleRate) / 2),
      reserve_(ratio_ * fadeFrames(sampleRate) / 2 + phases_.frames()), margin_(kMarginSeconds * inputRate_),
      shutAt_(ring_->written()) {
    for (int phase = 0; phase <= kPhases; ++phase) {
        fillWindowedSinc(phases_.channel(phase), static_cast<double>(phase) / kPhases,
                         0.96 / std::max(1.0, ratio_), 9);
    }
}

void LiveReader::openOrShut(double waiting, int frames) {
    const double needed = frames * ratio_ + reserve_;
    const std::int64_t written = ring_->written();
    if (flowing_ &&
        (waiting < needed || waiting > InputRing::kFrames / 2.0 || ring_->sampleRate() != inputRate_)) {
        flowing_ = false;
        framesShut_ = waiting < needed ? 0 : INT32_MAX / 2;
        shutAt_ = written;
    }
    const double wanted = needed + margin_ + ring_->burst();
    if (!flowing_ && fade_.isShut() && static_cast<double>(written - shutAt_) >= wanted &&
        ring_->sampleRate() == inputRate_) {
        if (framesShut_ < sampleRate_ / 2) { // the input was late, and not disconnected
            ++dropouts_;
            margin_ = std::min(margin_ + kMarginSeconds * inputRate_, kWidestMarginSeconds * inputRate_);
        }
        position_ = static_cast<double>(written) - wanted;
        flowing_ = true;
        leastSpare_ = INFINITY;
        framesWatched_ = 0;
    }
    framesShut_ = std::min(framesShut_ + frames, INT32_MAX / 2);
    fade_.setOpen(flowing_);
}

// Both sides come in bursts, so only the smallest surplus within a second measures the delay.
void LiveReader::steer(double spare, int frames) {
    leastSpare_ = std::min(leastSpare_, spare);
    if ((framesWatched_ += frames) < sampleRate_) {
        return;
    }
    const double behindSeconds = (std::exchange(leastSpare_, INFINITY) - margin_) / inputRate_;
    framesWatched_ = 0;
    if (behindSeconds > kFarBehindSeconds) { // the output has stood still
        flowing_ = false;
        framesShut_ = INT32_MAX / 2;
    } else {
        speedChange_ +=
            0.3 * (std::clamp(behindSeconds / kSteeringSeconds, -kMostSpeedChange, kMostSpeedChange) -
                   speedChange_);
    }
}

void LiveReader::interpolate(AudioView out, int frame) {
    const double first = std::floor(position_);
    const double phase = (position_ - first) * kPhases;
    const auto share = static_cast<float>(phase - std::floor(phase));
    std::ranges::transform(phases_.channel(static_cast<int>(phase)),
                           phases_.channel(static_cast<int>(phase) + 1), taps_.channel(0).begin(),
                           [share](float before, float next) { return before + share * (next - before); });
    kernels::mix(taps_.view(), ring_->read(static_cast<std::int64_t>(first), taps_.frames()), frame_.view());
    const float gain = fade_.next();
    for (int channel = 0; channel < out.channels(); ++channel) {
        out.channel(channel)[frame] = gain * frame_.channel(0)[channel];
    }
}

void LiveReader::read(AudioView out, Clock::time_point heardAt) {
    openOrShut(static_cast<double>(ring_->written()) - position_, out.frames());
    const auto written = static_cast<double>(ring_->written());
    if (written - position_ > InputRing::kFrames * 0.75) {
        fade_.shutAtOnce(); // the frames for a fade are about to be overwritten
    }
    if (flowing_) {
        delaySeconds_ = Seconds(heardAt - ring_->timeOf(position_ + taps_.frames() / 2.0)).count();
        steer(written - position_ - out.frames() * ratio_ - reserve_, out.frames());
    }
    const AudioView resampled = resampled_.view().first(out.frames());
    silence(resampled);
    for (int frame = 0; frame < out.frames() && (flowing_ || !fade_.isShut()); ++frame) {
        interpolate(resampled, frame);
        position_ = std::min(position_ + ratio_ * (1 + speedChange_), written - taps_.frames());
    }
    toField_.apply(resampled, out.channelRange(0, toField_.outputs));
}

} // namespace periphon
