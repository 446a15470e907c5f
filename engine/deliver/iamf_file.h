// IAMF (Eclipsa Audio) with no picture.
#pragma once

#include "engine/base/pending_file.h"
#include "engine/base/progress.h"
#include "engine/deliver/export_plan.h"
#include "engine/sphere/field_source.h"

namespace periphon {

struct IamfPlan {
    SoundCoding coding = SoundCoding::Opus;
    FieldShape shape;
    int sampleRate = 0;
    double duration = 0;
    std::vector<Warning> losses;
    DeliveryLabels labels; ///< only an MP4 holds them
};

/// Keeps up to third order, unless `order` is given. Throws InputError if the sound has no field, or lacks
/// that order.
IamfPlan planIamf(const ExportSound& sound, SoundCoding coding, std::optional<int> order);
/// What a file of this name cannot hold of the plan's labels.
std::vector<Warning> lossesOfLabels(const IamfPlan& plan, const std::filesystem::path& output);
/// Throws InputError unless the name ends in .iamf or .mp4.
void requireIamfName(const std::filesystem::path& output);

/// `sound` has the plan's shape and rate. The extension selects raw IAMF or MP4. The file gets its name only
/// after it has been read back. Returns the warnings, or nothing if it was cancelled. Throws InputError.
std::optional<std::vector<Warning>> writeIamf(const IamfPlan& plan, FieldSource& sound, PendingFile& output,
                                              const ProgressCallback& progress);

} // namespace periphon
