// Writes a sound in another channel format.
#pragma once

#include "engine/base/pending_file.h"
#include "engine/formats/info/media_info.h"
#include "engine/write/streaming.h"

namespace periphon {

enum class OutputFormat { Ambix, N3d, Fuma, FumaHorizontal, Tbe };

std::string keyOf(OutputFormat format);
std::optional<OutputFormat> outputFormatFromKey(const std::string& key);
int highestOrderOf(OutputFormat format);

struct ConversionPlan {
    ChannelInterpretation interpretation;
    ChannelMix mix; ///< from the source's shape
    std::vector<Warning> losses;
};

/// Keeps as high an order as the format can, unless given one. Throws InputError if there is no field, and
/// UnfitChoice for an order that the sound or the format does not have.
ConversionPlan planConversion(const SoundInfo& sound, OutputFormat format, std::optional<int> order);

/// Writes float WAV with the channels named, and FuMa as a true .amb. Returns false if it was cancelled,
/// in which case nothing is left on disk.
bool convertToFile(FieldSource& source, const ConversionPlan& plan, PendingFile& output,
                   const ProgressCallback& progress, const DeliveryLabels& labels = {});

} // namespace periphon
