#pragma once

#include "engine/dsp/smooth_gain.h"

#include <set>

namespace periphon {

/// The ids of the stems that are soloed.
using SoloedStems = std::set<int>;

/// While any stem is soloed, silences the recording and the other stems on their way into the mixer.
class StemSolo {
public:
    static constexpr int kRecording = 0; ///< no stem has this id

    /// Call it for each input of the mixer, in the order of their channels.
    void addInput(int stemId, int channels, int sampleRate) {
        inputs_.push_back({stemId, channels, SmoothGain(sampleRate, 1)});
    }

    /// Audio thread. Unless it `glides`, a change holds at once.
    void process(AudioView unmixed, const SoloedStems& soloed, bool glides) {
        const bool isAnySoloed =
            std::ranges::any_of(inputs_, [&](const Input& input) { return soloed.contains(input.stemId); });
        int first = 0;
        for (Input& input : inputs_) {
            const float wanted = !isAnySoloed || soloed.contains(input.stemId) ? 1 : 0;
            if (!glides) {
                input.gain.jumpTo(wanted);
            }
            input.gain.apply(unmixed.channelRange(first, input.channels), wanted);
            first += input.channels;
        }
    }

private:
    struct Input {
        int stemId;
        int channels;
        SmoothGain gain;
    };

    std::vector<Input> inputs_;
};

} // namespace periphon
