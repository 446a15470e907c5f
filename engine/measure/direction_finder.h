#pragma once

#include "engine/dsp/fft.h"
#include "engine/dsp/history.h"
#include "engine/measure/source_fit.h"

#include <functional>

namespace periphon {

struct FrequencyBand {
    double lowestHertz = 0;
    double highestHertz = 20'000;

    bool operator==(const FrequencyBand&) const = default;
};

/// Where the sound came from during about a tenth of a second.
struct DirectionEstimate {
    double seconds = 0; ///< since the last one
    double power = 0;   ///< of W, diffuse sound included
    std::vector<Arrival> arrivals;
};

/// Finds directions band by band, since sounds that a low order cannot tell apart in space are mostly apart
/// in pitch or in time. Orders above the third are not used. Not for the audio thread.
class DirectionFinder {
public:
    /// `order` is at least 1.
    DirectionFinder(int order, int sampleRate, FrequencyBand band = {});

    /// Calls `found` about 23 times for each second of sound.
    void add(ConstAudioView field, const std::function<void(const DirectionEstimate&)>& found);
    /// Feeds enough silence to flush the buffered sound.
    void finish(const std::function<void(const DirectionEstimate&)>& found);

private:
    struct Band {
        int firstBin = 0;
        int bins = 0;
        Covariance older{};
        Covariance newer{};
    };

    void transform();
    DirectionEstimate estimate();

    int channels_;
    int sampleRate_;
    Fft fft_;
    std::vector<float> taper_;
    std::vector<Band> bands_;
    AudioBuffer window_;
    int filled_;
    int hops_ = 0;
    Spectrum tapered_;
    Spectrum spectrum_;
    AudioBuffer parts_;      // for each channel, the real and the imaginary part of each bin
    AudioBuffer transposed_; // the same, a row for each part
};

} // namespace periphon
