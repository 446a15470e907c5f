#include "engine/listening/mix_switch.h"

#include <utility>

namespace periphon {
namespace {

/// `sum` may have a higher order than `mix`, and a head-locked pair that `mix` lacks.
void addMix(ConstAudioView mix, FieldShape shape, AudioView sum, FieldShape sumShape) {
    for (int channel = 0; channel < mix.channels(); ++channel) {
        const int skipped =
            channel < shape.fieldChannels() ? 0 : sumShape.fieldChannels() - shape.fieldChannels();
        addScaled(mix.channel(channel), 1, sum.channel(channel + skipped));
    }
}

} // namespace

MixSwitch::MixSwitch(FieldShape first, std::vector<std::unique_ptr<Mixer>> finished, int sampleRate)
    : finished_(std::move(finished)), shape_(first),
      gains_(finished_.size() + 1, {SmoothGain(sampleRate, 0), SmoothGain(sampleRate, 1)}) {
    for (const std::unique_ptr<Mixer>& mixer : finished_) {
        if (mixer) {
            const FieldShape own = mixer->shape();
            shape_ = {std::max(shape_.order, own.order), shape_.headLocked || own.headLocked};
            finishedChannels_ += own.channels();
        }
    }
    mixed_ = matched_ = AudioBuffer(shape_.channels(), kMaxBlockFrames);
}

void MixSwitch::change(const MixSettings& settings) {
    for (const std::unique_ptr<Mixer>& mixer : finished_) {
        if (mixer) {
            mixer->change(settings.mastering());
        }
    }
}

void MixSwitch::collectGarbage() {
    for (const std::unique_ptr<Mixer>& mixer : finished_) {
        if (mixer) {
            mixer->collectGarbage();
        }
    }
}

Mixer::Limiting MixSwitch::process(Mixer& first, const Choice& choice, TimelinePlace place, AudioView in,
                                   AudioView out) {
    const AudioView matched = matched_.view().first(out.frames());
    silence(out);
    silence(matched);
    Mixer::Limiting heardLimiting;
    int channel = 0;
    for (int index = 0; index < std::ssize(gains_); ++index) {
        Mixer* mixer = index == 0 ? &first : finished_[index - 1].get();
        if (mixer == nullptr) {
            continue;
        }
        const FieldShape shape = mixer->shape();
        const int inputs = index == 0 ? in.channels() - finishedChannels_ : shape.channels();
        const AudioView mixed = mixed_.view().channelRange(0, shape.channels()).first(out.frames());
        const Mixer::Limiting limiting =
            mixer->process(place, in.channelRange(std::exchange(channel, channel + inputs), inputs), mixed);
        heardLimiting = index == choice.heard ? limiting : heardLimiting;

        const float presence = index == choice.heard ? 1 : 0;
        const float match = index < std::ssize(choice.matchGains) ? choice.matchGains[index] : 1;
        Gains& gains = gains_[index];
        if (place.followsSilence) {
            gains.presence.jumpTo(presence);
            gains.match.jumpTo(match);
        }
        gains.presence.apply(mixed, presence);
        addMix(mixed, shape, out, shape_);
        gains.match.apply(mixed, match);
        addMix(mixed, shape, matched, shape_);
    }
    return heardLimiting;
}

} // namespace periphon
