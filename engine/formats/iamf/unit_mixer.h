#pragma once

#include "engine/formats/iamf/parameters.h"

namespace periphon::iamf {

/// Makes one temporal unit of a track from its elements' decoded channels.
class UnitMixer {
public:
    /// `plan` outlives it.
    explicit UnitMixer(const MixPlan& plan);

    /// Where a part's channels are to be decoded to.
    AudioView decoded(std::size_t part) { return decoded_[part].view(); }
    /// It is valid until the next call.
    ConstAudioView mix(const Parameters& parameters);

private:
    void applyReconGains(const MixPlan::Part& part, const Parameters::OfLayers& state,
                         AudioView speakers) const;
    void applyGain(const Parameters& parameters, const Gain& gain, AudioView sound);

    const MixPlan& plan_;
    std::vector<AudioBuffer> decoded_;
    AudioBuffer element_;
    AudioBuffer mixed_;
    std::vector<float> gains_;
};

} // namespace periphon::iamf
