// Loudness by ITU-R BS.1770, and true peaks.
#pragma once

#include "engine/dsp/channel_mix.h"
#include "engine/dsp/true_peak.h"
#include "engine/sphere/field_source.h"

#include <cmath>
#include <memory>

namespace periphon {

constexpr double kUsualLoudnessTarget = -20;
constexpr double kBroadcastLoudnessTarget = -23; ///< in LUFS, by EBU R 128
constexpr double kOculusLoudnessTarget = -18;

/// Each is minus infinity where there is nothing to measure.
struct Loudness {
    double momentary = -INFINITY;
    double shortTerm = -INFINITY;
    double integrated = -INFINITY;
    double momentaryMax = -INFINITY;
    double shortTermMax = -INFINITY;
    double range = 0;            ///< LU
    double truePeak = -INFINITY; ///< dB, in any channel
};

/// Not for the audio thread.
class LoudnessMeter {
public:
    enum class Span {
        File,   ///< exact; it keeps a megabyte an hour
        Endless ///< gated in steps of 0.1 LU, in fixed memory
    };

    /// In A-LUFS.
    LoudnessMeter(FieldShape shape, int sampleRate, Span span);
    /// `toFeeds` is that of a `LoudnessWeighting`.
    LoudnessMeter(int sampleRate, Span span, ChannelMix toFeeds);

    /// The readings move on after each step, a tenth of a second.
    int stepFrames() const { return stepFrames_; }
    /// Returns whether the true peak passed full scale.
    bool add(ConstAudioView sound);
    /// Counts the peaks of the very last frames too.
    void finish();
    double momentary() const { return loudness_.momentary; }
    Loudness reading() const;

private:
    struct Library;

    float addPeaks(ConstAudioView sound);

    std::shared_ptr<Library> library_;
    ChannelMix toFeeds_;
    int stepFrames_;
    int framesInStep_ = 0;
    AudioBuffer feeds_;
    std::vector<float> interleaved_;
    TruePeak peaks_;
    float truePeak_ = 0;
    Loudness loudness_;
};

} // namespace periphon
