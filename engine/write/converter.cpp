#include "engine/write/converter.h"

#include "engine/base/keys.h"
#include "engine/formats/channel_names.h"
#include "engine/formats/info/describe.h"
#include "engine/write/wav_writer.h"

#include <set>

namespace periphon {
namespace {

// In the order of OutputFormat.
constexpr std::array kOutputKeys{"ambix", "n3d", "fuma", "fuma-horizontal", "tbe"};
constexpr std::array kOutputFormats{SoundFormat::Ambix, SoundFormat::N3d, SoundFormat::Fuma,
                                    SoundFormat::Fuma, SoundFormat::Tbe};
constexpr std::array kHighestOutputOrders{kMaxOrder, kMaxOrder, 3, 3, 2};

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
    return keyAmong(kOutputKeys, format);
}

std::optional<OutputFormat> outputFormatFromKey(const std::string& key) {
    return fromKey<OutputFormat>(kOutputKeys, key);
}

int highestOrderOf(OutputFormat format) {
    return kHighestOutputOrders.at(static_cast<std::size_t>(format));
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
    const SoundFormat target = kOutputFormats.at(static_cast<std::size_t>(format));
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
