#pragma once

#include "engine/dsp/fft.h"
#include "engine/listening/wave_pair.h"

namespace periphon {

/// Finds the plane waves in a field of first or second order, and gives them at a higher one. Their first
/// channels are what they make up of the field, so taking those from it leaves the rest, and nothing is ever
/// lost or doubled.
///
/// The work on a frame is spread over the half hop that follows it, so that no block bears it all.
class Sharpener {
public:
    Sharpener(int order, int sharpOrder, int sampleRate);

    /// By which the waves follow the field: 27 ms at 48 kHz.
    static int delayFramesAt(int sampleRate);
    int order() const { return order_; }
    int channels() const { return waves_.channels(); }

    /// Audio thread, like all below. Where the next frame lies on the timeline, which has a fixed grid of
    /// hops.
    void setPosition(std::int64_t frame) { phase_ = static_cast<int>(frame & (hop_ - 1)); }
    /// Blocks may have any size, with the same result.
    void process(ConstAudioView field, AudioView waves);

private:
    /// A band's weighted vote on how diffuse, or how changing, the sound is.
    struct Vote {
        double own = 0;    ///< this band's share in this frame, times its weight
        double around = 0; ///< the same, summed over its neighbours and the last frames
    };
    struct Band {
        int first = 0; ///< bins
        int end = 0;
        BandCovariance own{};
        BandCovariance quick{}; ///< means over time
        BandCovariance slow{};
        WavePair pair;
        Vote weight;
        Vote diffuse;
        Vote changing;
        std::array<std::array<double, kMaxFieldChannels>, 2> encodings{};
    };

    void beginFrame();
    /// Does the steps that are due so many frames after the last frame was begun.
    void workUntil(int frames);
    void transform(int channel);
    void analyse(int band);
    void takeOutWaves(int band);
    void synthesise(int channel);
    int placeOf(std::int64_t frame) const { return static_cast<int>(frame & (2 * fft_.size() - 1)); }

    int order_;
    int sharpOrder_;
    Fft fft_;
    int hop_;
    std::vector<float> window_;
    AudioBuffer field_; // rings, of two frames
    AudioBuffer waves_;
    std::vector<Band> bands_;
    std::vector<Spectrum> spectra_;
    std::array<Spectrum, 2> waveSpectra_;
    Spectrum in_;
    Spectrum out_;
    std::int64_t taken_ = 0;
    std::int64_t frameEnd_ = 0;
    int phase_ = 0;
    int steps_ = 0;
    int stepsDone_ = 0;
};

} // namespace periphon
