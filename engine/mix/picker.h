#pragma once

#include "engine/dsp/smooth_gain.h"
#include "engine/media/field_source.h"

#include <utility>

namespace periphon {

/// Lets one of several renders sound. All are read side by side, so a switch is a short cross-fade between
/// samples of the same time.
class Picker {
public:
    struct Pick {
        int index = 0;
        float gain = 1;
    };

    /// The renders are the last channels of the sound, and are picked into its first, which have the shape
    /// `slot` and come silent. One that is nothing has no channels.
    Picker(FieldShape slot, const std::vector<std::optional<FieldShape>>& renders, int sampleRate)
        : slot_(slot), sampleRate_(sampleRate) {
        for (const std::optional<FieldShape>& shape : renders) {
            renders_.emplace_back(shape, SmoothGain(sampleRate, 0));
            channels_ += shape ? shape->channels() : 0;
        }
    }

    /// Audio thread. Returns the sound without the renders. Unless it `glides`, the pick holds at once.
    AudioView process(AudioView sound, Pick pick, bool glides) {
        int first = sound.channels() - channels_;
        for (int index = 0; index < std::ssize(renders_); ++index) {
            auto& [shape, gain] = renders_[index];
            const float wanted = index == pick.index ? pick.gain : 0;
            gain = glides ? gain : SmoothGain(sampleRate_, wanted);
            if (shape) {
                const AudioView own =
                    sound.channelRange(std::exchange(first, first + shape->channels()), shape->channels());
                gain.apply(own, wanted);
                for (int channel = 0; channel < own.channels(); ++channel) {
                    const int past =
                        channel < shape->fieldChannels() ? 0 : slot_.fieldChannels() - shape->fieldChannels();
                    addScaled(own.channel(channel), 1, sound.channel(channel + past));
                }
            }
        }
        return sound.channelRange(0, sound.channels() - channels_);
    }

private:
    FieldShape slot_;
    int sampleRate_;
    std::vector<std::pair<std::optional<FieldShape>, SmoothGain>> renders_;
    int channels_ = 0;
};

} // namespace periphon
