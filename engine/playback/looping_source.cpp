#include "engine/playback/looping_source.h"

#include "engine/dsp/fade.h"
#include "engine/playback/linear_predictor.h"

#include <utility>

namespace periphon {
namespace {

constexpr double kShortestLapSeconds = 0.1;
// Containers round a picture's length up; padding the sound by that much would put a gap in a loop.
constexpr double kLengthRoundingSeconds = 0.05;
constexpr double kDiscontinuityThreshold = 3;
constexpr float kSilent = 1e-4F;

bool endsInSilence(std::span<const float> sound) {
    return std::ranges::all_of(sound.last(64), [](float sample) { return std::abs(sample) < kSilent; });
}

} // namespace

LoopingSource::LoopingSource(std::unique_ptr<FieldSource> source, double minimumSeconds)
    : source_(std::move(source)),
      minimumFrames_(std::llround(std::max(minimumSeconds, kShortestLapSeconds) * source_->sampleRate())),
      block_(source_->channels(), kBlockFrames), history_(block_.channels(), kBlockFrames) {}

void LoopingSource::seek(std::int64_t frame) {
    silence(history_.view());
    moveTo(frame);
}

void LoopingSource::moveTo(std::int64_t frame) {
    position_ = frame;
    sourceEnded_ = false;
    try {
        source_->seek(frame);
    } catch (const InputError& error) {
        failure_ = {"unreadable", error.what()};
        sourceEnded_ = true;
    }
}

int LoopingSource::readLap() {
    if (!sourceEnded_) {
        if (const int count = source_->read(block_.view()); count > 0) {
            return count;
        }
        sourceEnded_ = atLoopPoint_ = true;
        if (position_ > 0 && minimumFrames_ - position_ < kLengthRoundingSeconds * source_->sampleRate()) {
            return 0;
        }
    }
    silence(block_.view());
    return static_cast<int>(std::clamp<std::int64_t>(minimumFrames_ - position_, 0, kBlockFrames));
}

LoopingSource::Block LoopingSource::next() {
    int count = readLap();
    const bool startsLap = count == 0;
    if (startsLap) {
        moveTo(0);
        count = readLap();
    }
    const AudioView sound = block_.view().first(count);
    if (std::exchange(atLoopPoint_, false)) {
        smoothLoopPoint(sound);
    }
    remember(sound);
    position_ += count;
    return {sound, startsLap};
}

void LoopingSource::smoothLoopPoint(AudioView after) {
    std::vector<LinearPredictor> predictors;
    bool seam = false;
    for (int channel = 0; channel < after.channels(); ++channel) {
        const LinearPredictor& predictor = predictors.emplace_back(history_.channel(channel));
        // A jump out of silence is the sound's own attack, and no seam.
        seam = seam || (!endsInSilence(history_.channel(channel)) &&
                        predictor.surprise(after.channel(channel)) > kDiscontinuityThreshold);
    }
    // All channels or none, so that no source changes direction.
    const int length = std::min(after.frames(), fadeFrames(source_->sampleRate()));
    for (int channel = 0; seam && channel < after.channels(); ++channel) {
        const std::vector<float> continuation = predictors[channel].continuation(length);
        for (int frame = 0; frame < length; ++frame) {
            float& sample = after.channel(channel)[frame];
            sample = std::lerp(continuation[frame], sample, smoothStep(static_cast<float>(frame) / length));
        }
    }
}

void LoopingSource::remember(ConstAudioView sound) {
    copy(history_.view().from(sound.frames()), history_.view());
    copy(sound, history_.view().from(kBlockFrames - sound.frames()));
}

std::vector<Warning> LoopingSource::warnings() const {
    std::vector<Warning> all = source_->warnings();
    if (failure_) {
        all.push_back(*failure_);
    }
    return all;
}

} // namespace periphon
