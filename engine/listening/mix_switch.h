#pragma once

#include "engine/dsp/smooth_gain.h"
#include "engine/mix/mixer.h"

namespace periphon {

/// Lets one of several whole mixes be heard. Each goes through a mixer of its own, exactly as it would be
/// delivered. All run side by side, so a switch is a short cross-fade between samples of the same time.
class MixSwitch {
public:
    struct Choice {
        int heard = 0;
        std::span<const float> matchGains; ///< for each mix; one that has none keeps its level
    };

    /// Mix 1 has the shape `first`. Each later mix is a finished one with a mixer, or null if it has no
    /// sound.
    MixSwitch(FieldShape first, std::vector<std::unique_ptr<Mixer>> finished, int sampleRate);

    /// The smallest shape that holds each of the mixes.
    FieldShape shape() const { return shape_; }

    /// Control thread, like the mixer's functions of these names.
    void change(const MixSettings& settings);
    void collectGarbage();

    /// Audio thread. `in` holds the inputs of `first`, then each finished mix. `out` gets the mix that is
    /// heard, at its own level.
    Mixer::Limiting process(Mixer& first, const Choice& choice, TimelinePlace place, AudioView in,
                            AudioView out);
    /// The last block again, at its matched loudness.
    ConstAudioView matched(int frames) const { return matched_.view().first(frames); }

private:
    struct Gains {
        SmoothGain presence;
        SmoothGain match;
    };

    std::vector<std::unique_ptr<Mixer>> finished_;
    FieldShape shape_;
    int finishedChannels_ = 0;
    std::vector<Gains> gains_;
    AudioBuffer mixed_;
    AudioBuffer matched_;
};

} // namespace periphon
