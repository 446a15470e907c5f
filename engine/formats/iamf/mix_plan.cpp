#include "engine/formats/iamf/mix_plan.h"

#include "engine/formats/iamf/layers.h"
#include "engine/sphere/harmonics.h"

#include <numbers>
#include <numeric>

namespace periphon::iamf {
namespace {

constexpr double kHalfPower = 1 / std::numbers::sqrt2;

/// Channels that are meant for the two ears, and not for places in the room.
bool isHeadLocked(const Element& element, Mix::Headphones headphones) {
    const int layout = element.type == Element::Type::Channels ? element.layers.back().layout : -1;
    return layout == Layer::kBinaural ||
           ((layout == Layer::kStereo || layout == Layer::kMono) && headphones != Mix::Headphones::Binaural);
}

int orderOfScene(const Element& element) {
    return std::clamp(orderOfChannel(element.toField.outputs - 1), 1, kMaxOrder);
}

std::vector<int> widthsOf(const Element& element) {
    const bool isScene = element.type == Element::Type::Scene;
    std::vector<int> widths;
    for (const Layer& layer :
         isScene ? std::vector{Layer{0, static_cast<int>(element.substreams.size()), element.coupled}}
                 : element.layers) {
        widths.insert(widths.end(), layer.coupled, 2);
        widths.insert(widths.end(), layer.substreams - layer.coupled, 1);
    }
    return widths;
}

/// Adds whatever cannot be played to the plan's omissions. Nothing if none of the element can be played.
std::optional<MixPlan::Part> playablePartOf(const Descriptors& descriptors, const Mix::Part& part,
                                            Rendering rendering, MixPlan& plan) {
    const auto omit = [&](const std::string& what) {
        plan.omissions.push_back(what);
        return std::nullopt;
    };
    const auto found = descriptors.elements.find(part.element);
    if (found == descriptors.elements.end() ||
        !descriptors.codecConfigs.contains(found->second.codecConfig)) {
        return omit("an element that the file does not describe");
    }
    Element element = found->second;
    const CodecConfig& config = descriptors.codecConfigs.at(element.codecConfig);
    if (config.codec == Codec::Unknown) {
        return omit("an element in a coding other than Opus, AAC, FLAC or PCM");
    }
    if (element.type == Element::Type::Unknown) {
        return omit("an element that is neither ambisonics nor channels, such as an object");
    }
    if (element.type == Element::Type::Channels) {
        element.layers = playableLayersOf(element);
        if (element.layers.empty()) {
            return omit("an element whose speaker layout is not known");
        }
        if (element.layers.size() < found->second.layers.size()) {
            omit("an upper layer whose speaker layout is not known");
        }
        // Two speakers get the element's own stereo layer, and not a downmix of its top one.
        if (const auto stereo = std::ranges::find(element.layers, Layer::kStereo, &Layer::layout);
            rendering == Rendering::Stereo && stereo != element.layers.end()) {
            element.layers.erase(stereo + 1, element.layers.end());
        }
    } else if (element.toField.outputs > kMaxFieldChannels) {
        omit("the orders above the seventh");
    }
    return MixPlan::Part{element, config, part.gain, widthsOf(element)};
}

/// The left gains of the EBU's ADM renderer, by ACN. Orders above the third add little, and are left out.
ChannelMix sceneInStereo(int channels) {
    const std::vector<std::vector<double>> gains{
        {kHalfPower},
        {0.624, 0.572, 0, 0.074},
        {0.612, 0.561, 0, 0.073, 0.247, 0, 0.092, 0, 0.159},
        {0.611, 0.560, 0, 0.072, 0.246, 0, 0.092, 0, 0.158, 0.106, 0, 0.014, 0, 0.040, 0, 0.050}};
    const std::vector<double>& left = gains.at(std::min(orderOfChannel(channels - 1), 3));
    ChannelMix mix{channels, 2};
    for (int acn = 0; acn < std::min<int>(channels, static_cast<int>(left.size())); ++acn) {
        mix.routes.insert(mix.routes.end(),
                          {{acn, 0, left[acn]}, {acn, 1, indexOfChannel(acn) < 0 ? -left[acn] : left[acn]}});
    }
    return mix;
}

/// `left` is the first of the two channels that they go to.
ChannelMix speakersInStereo(const SpeakerLayout& layout, int left) {
    ChannelMix mix{0, left + 2};
    for (const std::optional<Direction>& place : layout) {
        const double azimuth = place.value_or(Direction()).azimuth.value();
        const double gain = azimuth != 0 && std::abs(azimuth) <= 60 ? 1 : kHalfPower;
        for (int side = 0; place && side < 2; ++side) {
            if (side == 0 ? azimuth >= 0 : azimuth <= 0) {
                mix.routes.push_back({mix.inputs, left + side, gain});
            }
        }
        ++mix.inputs;
    }
    return mix;
}

void placeInStereo(MixPlan& plan) {
    plan.channels = 2;
    plan.interpretation = {SoundFormat::Speakers};
    for (MixPlan::Part& part : plan.parts) {
        part.placing = part.element.type == Element::Type::Scene
                           ? sceneInStereo(part.element.toField.outputs)
                           : speakersInStereo(speakersOfLayer(part.element.layers.back()), 0);
    }
}

void placeInField(MixPlan& plan, const std::vector<bool>& headLocked) {
    int order = 1;
    for (std::size_t index = 0; index < plan.parts.size(); ++index) {
        const Element& element = plan.parts[index].element;
        order = std::max(order, headLocked[index]                      ? 0
                                : element.type == Element::Type::Scene ? orderOfScene(element)
                                                                       : kVirtualSpeakerOrder);
    }
    plan.interpretation = {SoundFormat::Ambix, std::ranges::count(headLocked, true) > 0};
    plan.channels = channelsOfOrder(order) + (plan.interpretation.withPair ? 2 : 0);
    for (std::size_t index = 0; index < plan.parts.size(); ++index) {
        MixPlan::Part& part = plan.parts[index];
        if (part.element.type == Element::Type::Scene) {
            const int channels = part.element.toField.outputs;
            part.placing = ChannelMix::selecting(channels, 0, std::min(channels, kMaxFieldChannels));
            continue;
        }
        const SpeakerLayout layout = speakersOfLayer(part.element.layers.back());
        part.placing = headLocked[index]
                           ? speakersInStereo(layout, channelsOfOrder(order))
                           : toAmbix({SoundFormat::Speakers, false, layout}, static_cast<int>(layout.size()));
    }
}

} // namespace

MixPlan planMix(const Descriptors& descriptors, const Mix& mix, Rendering rendering) {
    MixPlan plan{.gain = mix.gain};
    std::vector<bool> headLocked;
    int decoded = 0;
    for (const Mix::Part& each : mix.parts) {
        const std::optional<MixPlan::Part> part = playablePartOf(descriptors, each, rendering, plan);
        decoded += part ? std::max(part->element.toField.outputs,
                                   std::accumulate(part->widths.begin(), part->widths.end(), 0))
                        : 0;
        if (decoded > kMostDecodedChannels) {
            plan.omissions.push_back("elements past the limit of " + std::to_string(kMostDecodedChannels) +
                                     " channels");
            break;
        }
        if (part) {
            headLocked.push_back(isHeadLocked(plan.parts.emplace_back(*part).element, each.headphones));
        }
    }
    if (mix.submixes > 1) {
        plan.omissions.emplace_back("all submixes but the first");
    }
    const bool isOneBed = plan.parts.size() == 1 && plan.parts[0].element.type == Element::Type::Channels;
    const SpeakerLayout bed =
        isOneBed ? speakersOfLayer(plan.parts[0].element.layers.back()) : SpeakerLayout();
    if (rendering == Rendering::Stereo || std::ranges::count(headLocked, false) == 0) {
        placeInStereo(plan);
    } else if (bed.size() > 2) {
        plan.channels = static_cast<int>(bed.size());
        plan.interpretation = ChannelInterpretation::ofSpeakers(bed);
        plan.parts[0].placing = ChannelMix::selecting(plan.channels, 0, plan.channels);
    } else {
        placeInField(plan, headLocked);
    }
    return plan;
}

std::optional<Profile> profileNeededBy(const Descriptors& descriptors, const Mix& mix) {
    const MixPlan plan = planMix(descriptors, mix, Rendering::Spatial);
    int channels = 0;
    int scenes = 0;
    int layered = 0;
    bool isExpanded = false;
    for (const MixPlan::Part& part : plan.parts) {
        const std::vector<Layer>& layers = part.element.layers;
        channels += layers.empty() ? part.element.toField.outputs
                                   : std::reduce(part.widths.begin(), part.widths.end());
        scenes += layers.empty() ? 1 : 0;
        layered += layers.size() > 1 ? 1 : 0;
        isExpanded = isExpanded || (!layers.empty() && layers[0].layout >= Layer::kFirstExpanded);
    }
    if (!plan.omissions.empty() || channels > 28 || mix.parts.size() > 28) {
        return std::nullopt;
    }
    if (isExpanded || channels > 18 || mix.parts.size() > 2 || scenes > 1 || layered > 1) {
        return Profile::BaseEnhanced;
    }
    return mix.parts.size() == 1 && channels <= 16 ? Profile::Simple : Profile::Base;
}

} // namespace periphon::iamf
