#include "engine/write/converter.h"

#include "engine/formats/channel_names.h"
#include "engine/formats/info/describe.h"
#include "engine/write/wav_writer.h"

#include <set>

namespace periphon {
namespace {

struct Traits {
    const char* key;
    SoundFormat format;
    int highestOrder;
};

constexpr std::array kTraits{Traits{"ambix", SoundFormat::Ambix, kMaxOrder},
                             Traits{"n3d", SoundFormat::N3d, kMaxOrder}, Traits{"fuma", SoundFormat::Fuma, 3},
                             Traits{"fuma-horizontal", SoundFormat::Fuma, 3},
                             Traits{"tbe", SoundFormat::Tbe, 2}};

const Traits& traitsOf(OutputFormat format) {
    return kTraits.at(static_cast<std::size_t>(format));
}

int channelsOf(OutputFormat format, int order) {
    return format == OutputFormat::Tbe              ? 8
           : format == OutputFormat::FumaHorizontal ? 2 * order + 1
                                                    : channelsOfOrder(order);
}

/// Whether the sound has something within `order` that the mix does not carry over.
bool dropsHeight(const SoundInfo& sound, const ChannelMix& mix, int order) {
    std::set<int> dropped;
    for (const ChannelMix::Route& route : toAmbix(sound.interpretation, sound.tracks.mainChannels()).routes) {
        if (route.to < channelsOfOrder(order) && std::abs(route.gain) > 1e-9) {
            dropped.insert(route.to);
        }
    }
    for (const ChannelMix::Route& route : mix.routes) {
        dropped.erase(route.from);
    }
    return !dropped.empty();
}

} // namespace

std::string keyOf(OutputFormat format) {
    return traitsOf(format).key;
}

std::optional<OutputFormat> outputFormatFromKey(const std::string& key) {
    const auto* found = std::ranges::find(kTraits, key, &Traits::key);
    return found == kTraits.end() ? std::nullopt
                                  : std::optional(static_cast<OutputFormat>(found - kTraits.begin()));
}

int highestOrderOf(OutputFormat format) {
    return traitsOf(format).highestOrder;
}

ConversionPlan planConversion(const SoundInfo& sound, OutputFormat format, std::optional<int> order) {
    const FieldShape shape = sound.shape();
    if (!sound.hasField()) {
        throw InputError("The sound is " + describe(sound) + ", so it has no field to convert.");
    }
    const int highest = std::min(shape.order, highestOrderOf(format));
    const int kept = order.value_or(highest);
    if (kept > highest) {
        throw UnfitChoice(describe(sound) + " can become " + keyOf(format) + " of up to " + ordinal(highest) +
                          " order, not " + ordinal(kept) + ".");
    }
    const SoundFormat target = traitsOf(format).format;
    ConversionPlan plan{{target, shape.headLocked && target != SoundFormat::Fuma},
                        fromAmbix(kept, target, channelsOf(format, kept))};
    plan.mix.inputs = shape.channels();
    for (int side = 0; plan.interpretation.withPair && side < 2; ++side) {
        plan.mix.routes.push_back({shape.fieldChannels() + side, plan.mix.outputs++});
    }
    if (kept < shape.order) {
        plan.losses.push_back(lossOfOrder(kept));
    }
    if (dropsHeight(sound, plan.mix, kept)) {
        plan.losses.push_back(
            {"loses-height", format == OutputFormat::Tbe
                                 ? "TBE has no channel R (ACN 6), so some sharpness in height is lost."
                                 : "Horizontal FuMa has no height, so that is lost."});
    }
    if (shape.headLocked && !plan.interpretation.withPair) {
        plan.losses.push_back(
            {"loses-head-locked", "An .amb file cannot hold head-locked stereo, so that is lost."});
    }
    return plan;
}

bool convertToFile(FieldSource& source, const ConversionPlan& plan, PendingFile& output,
                   const ProgressCallback& progress, const DeliveryLabels& labels) {
    WavWriter writer(output, {.channels = plan.mix.outputs,
                              .sampleRate = source.sampleRate(),
                              .bFormat = plan.interpretation.format == SoundFormat::Fuma,
                              .channelNames = tags::namesFor(plan.interpretation, plan.mix.outputs),
                              .labels = labels});
    return streamToFile(
        source, [&](ConstAudioView in, AudioView out) { plan.mix.apply(in, out); }, writer, progress);
}

} // namespace periphon
