#pragma once

#include "engine/dsp/audio_buffer.h"
#include "engine/dsp/biquad.h"

#include <cstdint>

namespace periphon {

/// Keeps a sharpened sound as loud as the linear one, so that neither wins a comparison by level.
///
/// A linear decoder is up to 2 LU too loud or too soft in some directions. The gain of the plane waves
/// follows that error only once the difference in loudness would be audible.
class LoudnessMatch {
public:
    LoudnessMatch(int outputs, int sampleRate);

    /// Audio thread, like all below. Where the next frame lies on the timeline, which has a fixed grid of
    /// steps.
    void setPosition(std::int64_t frame) { phase_ = static_cast<int>(frame & (kStepFrames - 1)); }
    /// Adds `sharp` to `rest`, so that the sum is as loud as with `linear`. `sharp` and `linear` are
    /// overwritten.
    void add(AudioView sharp, AudioView linear, AudioView rest);

private:
    static constexpr int kStepFrames = 512;

    /// The K-weighting of ITU-R BS.1770.
    struct Weighting {
        Biquad shelf;
        Biquad highPass;
    };
    /// Sums of weighted products, which fade.
    struct Energies {
        double sharp = 0;
        double sharpTimesRest = 0;
        double rest = 0;
        double linearWhole = 0;
    };

    void measure(AudioView sharp, AudioView linear, AudioView rest);
    double wantedGain() const;

    std::vector<Weighting> weightings_; // three for each output
    AudioBuffer rest_;
    Energies energies_;
    double shareKept_; // of the energies, each step
    double lastGain_ = 1;
    double gain_ = 1; // at the end of this step
    int phase_ = 0;
};

} // namespace periphon
