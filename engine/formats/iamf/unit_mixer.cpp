#include "engine/formats/iamf/unit_mixer.h"

#include <numbers>
#include <numeric>

namespace periphon::iamf {

UnitMixer::UnitMixer(const MixPlan& plan) : plan_(plan), gains_(plan.parts.front().config.frameSamples) {
    const auto frames = static_cast<int>(gains_.size());
    int widest = 0;
    for (const MixPlan::Part& part : plan.parts) {
        decoded_.emplace_back(std::accumulate(part.widths.begin(), part.widths.end(), 0), frames);
        widest = std::max(widest, part.placing.inputs);
    }
    element_ = AudioBuffer(widest, frames);
    mixed_ = AudioBuffer(plan.channels, frames);
}

ConstAudioView UnitMixer::mix(const Parameters& parameters) {
    silence(mixed_.view());
    for (std::size_t index = 0; index < plan_.parts.size(); ++index) {
        const MixPlan::Part& part = plan_.parts[index];
        const AudioView element = element_.view().channelRange(0, part.placing.inputs);
        if (part.element.type == Element::Type::Scene) {
            part.element.toField.apply(decoded(index), element);
        } else {
            toTopLayer(part.element.layers, parameters.ofLayers(index).demixing)
                .apply(decoded(index), element);
            applyReconGains(part, parameters.ofLayers(index), element);
        }
        applyGain(parameters, part.gain, element);
        for (const ChannelMix::Route& route : part.placing.routes) {
            addScaled(element.channel(route.from), static_cast<float>(route.gain), mixed_.channel(route.to));
        }
    }
    applyGain(parameters, plan_.gain, mixed_.view());
    return mixed_.view();
}

// A channel that is derived from lossy ones holds their noise too, and is turned down where it should be
// quiet.
void UnitMixer::applyReconGains(const MixPlan::Part& part, const Parameters::OfLayers& state,
                                AudioView speakers) const {
    if (!part.element.reconGain || (part.config.codec != Codec::Opus && part.config.codec != Codec::Aac)) {
        return;
    }
    const int overlap = part.config.codec == Codec::Opus ? 60 : 64;
    for (int channel = 0; const int place : reconGainPlacesOf(part.element.layers.back())) {
        for (int frame = 0; float& sample : speakers.channel(channel++)) {
            const double risen =
                frame < overlap ? std::pow(std::sin(std::numbers::pi * frame++ / (2 * overlap - 1)), 2) : 1;
            sample *= std::lerp(state.lastReconGains.at(place), state.reconGains.at(place),
                                static_cast<float>(risen));
        }
    }
}

void UnitMixer::applyGain(const Parameters& parameters, const Gain& gain, AudioView sound) {
    const std::optional<float> steady = parameters.gainOf(gain, gains_);
    if (steady == 1) {
        return;
    }
    if (steady) {
        std::ranges::fill(gains_, *steady);
    }
    for (int channel = 0; channel < sound.channels(); ++channel) {
        std::ranges::transform(sound.channel(channel), gains_, sound.channel(channel).begin(),
                               std::multiplies());
    }
}

} // namespace periphon::iamf
