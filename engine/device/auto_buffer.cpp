#include "engine/device/auto_buffer.h"

#include "engine/device/stream_fit.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace periphon {
namespace {

// Any computer stands still once in a while, so one dropout is not enough. Two in eight seconds are.
constexpr double kStrainToGrow = 1.75;
constexpr double kStrainOfNearMiss = 0.25;
constexpr double kStrainFadeSeconds = 30;
constexpr double kBurstSeconds = 0.15;
constexpr double kFirstCalmSeconds = 60;

} // namespace

AutoBuffer::AutoBuffer(int startFrames)
    : frames_(std::clamp(startFrames, kSmallestFrames, kLargestFrames)), wanted_(frames_),
      calmNeededSeconds_(kFirstCalmSeconds) {}

void AutoBuffer::resize(int frames) {
    frames_ = wanted_ = std::clamp(frames, kSmallestFrames, kLargestFrames);
    strain_ = calmSeconds_ = 0;
}

void AutoBuffer::observe(const Observation& seen) {
    if (seen.isPaused) { // a paused player is no load, so it shows nothing about playback
        if (wanted_ < frames_) {
            resize(wanted_);
            hasShrunk_ = true;
        }
        return;
    }
    strain_ *= std::exp(-seen.seconds / kStrainFadeSeconds);
    sinceTrouble_ += seen.seconds;
    if (seen.hadDropout && sinceTrouble_ > kBurstSeconds) {
        strain_ += 1;
        sinceTrouble_ = 0;
    } else if (!seen.hadDropout &&
               seen.lateSeconds > 0.6 * std::max(StreamFit::queueSeconds(frames_), seen.queuedSeconds)) {
        strain_ += kStrainOfNearMiss;
    }

    if (strain_ >= kStrainToGrow && frames_ < kLargestFrames) {
        // Each change interrupts the sound, so the first step is a large one.
        int larger = frames_ == kSmallestFrames ? 4 * frames_ : 2 * frames_;
        while (StreamFit::queueSeconds(larger) <= seen.queuedSeconds) {
            larger *= 2;
        }
        resize(larger);
        calmNeededSeconds_ *= std::exchange(hasShrunk_, false) ? 4 : 1;
    } else if (seen.hadDropout || seen.lateSeconds > 0.5 * StreamFit::queueSeconds(wanted_ / 2)) {
        calmSeconds_ = 0;
        wanted_ = seen.hadDropout || seen.lateSeconds > StreamFit::queueSeconds(wanted_) ? frames_ : wanted_;
    } else if ((calmSeconds_ += seen.seconds) >= calmNeededSeconds_) {
        calmSeconds_ = 0;
        wanted_ = std::max(kSmallestFrames, wanted_ / 2);
    }
}

} // namespace periphon
