#pragma once

#include "engine/dsp/audio_buffer.h"

#include <memory>

struct soxr;

namespace periphon {

/// Streams sound from one rate to another with linear phase; its delay is taken out, so output frame n
/// belongs to input time n / toRate. At equal rates it copies. Not for the audio thread.
class Resampler {
public:
    struct Progress {
        int read;
        int written;
    };

    Resampler(int channels, int fromRate, int toRate);

    Progress process(ConstAudioView in, AudioView out);

private:
    std::unique_ptr<soxr, void (*)(soxr*)> soxr_;
};

/// Impulse responses at another rate, with the same frequency response and delay.
AudioBuffer resampleFilters(ConstAudioView filters, int fromRate, int toRate);

} // namespace periphon
