#pragma once

#include "engine/dsp/audio_buffer.h"

namespace periphon {

/// One filter for each ambiX channel and ear; an ear hears the sum of the filtered channels.
struct Ambinaural {
    int order = 0;
    int sampleRate = 0;
    AudioBuffer left;
    /// Empty for a symmetric head, whose right ear has the left's filters, negated where m < 0.
    AudioBuffer right;

    /// For sound that has no field.
    static Ambinaural silent(int sampleRate) { return {0, sampleRate, AudioBuffer(1, 1), {}}; }

    bool isSymmetric() const { return right.channels() == 0; }
    int taps() const { return left.frames(); }
    /// The delay of diffuse sound: the peak of W's filters.
    int delayFrames() const;
    Ambinaural withBothEars() const;
};

} // namespace periphon
