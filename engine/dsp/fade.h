#pragma once

#include "engine/dsp/audio_buffer.h"

namespace periphon {

/// From 0 to 1 with no corner at either end.
constexpr float smoothStep(float t) {
    return t * t * (3 - 2 * t);
}

/// Long enough to keep a low tone's splatter above 2 kHz 70 dB down.
constexpr int fadeFrames(int sampleRate) {
    return sampleRate / 100;
}

/// Moves `sound` over to `incoming`, from `position` of `length` frames on. Returns whether it has arrived.
inline bool crossFade(ConstAudioView incoming, AudioView sound, int& position, int length) {
    for (int frame = 0; frame < sound.frames(); ++frame) {
        const float share = smoothStep(std::clamp(static_cast<float>(++position) / length, 0.0F, 1.0F));
        for (int channel = 0; channel < sound.channels(); ++channel) {
            sound.channel(channel)[frame] +=
                share * (incoming.channel(channel)[frame] - sound.channel(channel)[frame]);
        }
    }
    return position >= length;
}

/// Fades a signal in and out. A fade always runs to its end, since reversing it midway would click.
class Fade {
public:
    explicit Fade(int frames) : length_(frames) {}

    void setOpen(bool open) { wantOpen_ = open; }
    void shutAtOnce() { position_ = step_ = 0; }
    void openAtOnce() {
        position_ = length_;
        step_ = 0;
    }
    bool isShut() const { return position_ == 0; }
    bool isOpen() const { return position_ == length_; }
    /// How many more frames must pass before a fade that is told to shut is shut.
    int framesUntilShut() const { return step_ > 0 ? 2 * length_ - position_ : position_; }

    float next() {
        if (isShut() || isOpen()) {
            step_ = wantOpen_ == isOpen() ? 0 : (wantOpen_ ? 1 : -1);
        }
        position_ += step_;
        return smoothStep(static_cast<float>(position_) / static_cast<float>(length_));
    }

    void apply(AudioView sound) {
        for (int frame = 0; frame < sound.frames() && !(wantOpen_ && isOpen()); ++frame) {
            const float gain = next();
            for (int channel = 0; channel < sound.channels(); ++channel) {
                sound.channel(channel)[frame] *= gain;
            }
        }
    }

private:
    int length_;
    int position_ = 0;
    int step_ = 0;
    bool wantOpen_ = false;
};

} // namespace periphon
