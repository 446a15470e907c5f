// Plans a sound in another channel format.
#pragma once

#include "engine/dsp/channel_mix.h"
#include "engine/formats/info/media_info.h"

namespace periphon {

enum class OutputFormat { Ambix, N3d, Fuma, FumaHorizontal, Tbe };
inline constexpr std::array kOutputFormatKeys{"ambix", "n3d", "fuma", "fuma-horizontal", "tbe"};

constexpr const char* kLossOfTbeHeight = "TBE has no channel R (ACN 6), so some sharpness in height is lost.";

int highestOrderOf(OutputFormat format);
/// ".amb" or ".wav"
constexpr const char* extensionOf(OutputFormat format) {
    return format == OutputFormat::Fuma || format == OutputFormat::FumaHorizontal ? ".amb" : ".wav";
}

/// Where the head-locked pair of a field goes.
enum class HeadLockedPlace { Inside, OwnFile, LeftOut };
inline constexpr std::array kHeadLockedPlaceKeys{"inside", "own-file", "left-out"};

struct ConversionPlan {
    ChannelInterpretation interpretation; ///< of the field's file
    int order = 0;
    ChannelMix mix;           ///< from the source's shape; any pair is on its last two outputs
    bool hasPairFile = false; ///< the pair goes into a second file
    std::vector<Warning> losses;

    /// Of the field's file.
    int channels() const { return mix.outputs - (hasPairFile ? 2 : 0); }
};

/// Keeps as high an order as the format can, unless given one. Throws InputError if there is no field, and
/// UnfitChoice for an order that the sound or the format does not have.
ConversionPlan planConversion(const SoundInfo& sound, OutputFormat format, std::optional<int> order,
                              HeadLockedPlace pair = HeadLockedPlace::Inside);

} // namespace periphon
