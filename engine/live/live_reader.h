#pragma once

#include "engine/dsp/channel_mix.h"
#include "engine/dsp/fade.h"
#include "engine/live/input_ring.h"

#include <memory>

namespace periphon {

/// Brings a live input into the audio callback. The two run on different clocks, so it resamples, and steers
/// the ratio to keep the delay short and steady.
class LiveReader {
public:
    /// The reader is silent whenever the ring's sample rate differs from the present one.
    LiveReader(std::shared_ptr<const InputRing> ring, ChannelMix toField, int sampleRate);

    /// Audio thread. Fills the channels that the mix gives; the first frame reaches the ears at `heardAt`.
    void read(AudioView out, Clock::time_point heardAt);

    /// These two are for any thread.
    double delaySeconds() const { return delaySeconds_; }
    int dropouts() const { return dropouts_; }

private:
    void openOrShut(double waiting, int frames);
    void steer(double spare, int frames);
    void interpolate(AudioView out, int frame);

    std::shared_ptr<const InputRing> ring_;
    ChannelMix toField_;
    int inputRate_;
    int sampleRate_;
    double ratio_;
    AudioBuffer phases_;
    AudioBuffer taps_;
    AudioBuffer frame_;
    AudioBuffer resampled_;
    Fade fade_;
    double reserve_; // kept back for a fade; in input frames, like the next four
    double margin_;  // against jitter; it grows with each dropout
    double position_ = 0;
    double leastSpare_ = INFINITY;
    std::int64_t shutAt_;
    bool flowing_ = false;
    int framesWatched_ = 0;
    int framesShut_ = INT32_MAX / 2;
    double speedChange_ = 0;
    std::atomic<double> delaySeconds_ = 0;
    std::atomic<int> dropouts_ = 0;
};

} // namespace periphon
