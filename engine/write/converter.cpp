#include "engine/write/converter.h"

#include "engine/base/keys.h"
#include "engine/formats/info/describe.h"

#include <set>

namespace periphon {
namespace {

// In the order of OutputFormat.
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

int highestOrderOf(OutputFormat format) {
    return kHighestOutputOrders.at(static_cast<std::size_t>(format));
}

ConversionPlan planConversion(const SoundInfo& sound, OutputFormat format, std::optional<int> order,
                              HeadLockedPlace pair) {
    const FieldShape shape = sound.shape();
    if (!sound.hasField()) {
        throw InputError("The sound is " + describe(sound) + ", so it has no field to convert.");
    }
    const int highest = std::min(shape.order, highestOrderOf(format));
    const int kept = order.value_or(highest);
    if (kept > highest) {
        throw UnfitChoice(describe(sound) + " can become " + keyAmong(kOutputFormatKeys, format) +
                          " of up to " + ordinal(highest) + " order, not " + ordinal(kept) + ".");
    }
    const SoundFormat target = kOutputFormats.at(static_cast<std::size_t>(format));
    ConversionPlan plan{
        {target, shape.headLocked && pair == HeadLockedPlace::Inside && target != SoundFormat::Fuma},
        kept,
        fromAmbix(kept, target, channelsOf(format, kept)),
        shape.headLocked && pair == HeadLockedPlace::OwnFile};
    const bool keepsPair = plan.interpretation.withPair || plan.hasPairFile;
    plan.mix.inputs = shape.channels();
    for (int side = 0; keepsPair && side < 2; ++side) {
        plan.mix.routes.push_back({shape.fieldChannels() + side, plan.mix.outputs++});
    }
    if (kept < shape.order) {
        plan.losses.push_back(lossOfOrder(kept));
    }
    if (dropsHeight(sound, plan.mix, kept)) {
        plan.losses.push_back({"loses-height", format == OutputFormat::Tbe
                                                   ? kLossOfTbeHeight
                                                   : "Horizontal FuMa has no height, so that is lost."});
    }
    if (shape.headLocked && !keepsPair) {
        plan.losses.push_back(
            {"loses-head-locked",
             pair == HeadLockedPlace::LeftOut
                 ? "The head-locked stereo is left out."
                 : "An .amb file cannot hold head-locked stereo, so that is lost. It can go into a "
                   "file of its own."});
    }
    return plan;
}

} // namespace periphon
