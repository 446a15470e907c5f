#pragma once

#include "engine/dsp/audio_buffer.h"

#include <cmath>

namespace periphon {

/// A gain that follows its target through two poles in a row, so that even its slope is continuous.
class SmoothGain {
public:
    SmoothGain(int sampleRate, float gain)
        : rate_(1 - std::exp(-1 / (kTimeConstantSeconds * sampleRate))), first_(gain), second_(gain) {}

    void jumpTo(float gain) { first_ = second_ = gain; }

    void apply(AudioView sound, float target) {
        if (std::abs(target - first_) + std::abs(target - second_) < kArrived) {
            first_ = second_ = target;
            for (int channel = 0; target != 1 && channel < sound.channels(); ++channel) {
                for (float& sample : sound.channel(channel)) {
                    sample *= target;
                }
            }
            return;
        }
        for (int frame = 0; frame < sound.frames(); ++frame) {
            first_ += rate_ * (target - first_);
            second_ += rate_ * (first_ - second_);
            for (int channel = 0; channel < sound.channels(); ++channel) {
                sound.channel(channel)[frame] *= static_cast<float>(second_);
            }
        }
    }

private:
    static constexpr double kTimeConstantSeconds = 0.006;
    static constexpr double kArrived = 1e-7;

    double rate_;
    double first_;
    double second_;
};

} // namespace periphon
