#pragma once

#include "engine/base/progress.h"
#include "engine/deliver/platform.h"
#include "engine/formats/info/media_info.h"
#include "engine/measure/loudness_meter.h"
#include "engine/sphere/field_source.h"

namespace periphon {

/// Something that would go wrong with a delivery. Scripts may rely on `code`.
struct Finding {
    enum class Severity {
        Error,   ///< it will be refused, or played wrongly
        Warning, ///< it is likely a mistake
        Info
    };

    std::string code;
    Severity severity = Severity::Error;
    std::string fault;
    std::string remedy;
};

/// The remedy for a sound that is longer than its picture.
constexpr const char* kCutToPicture = "Check that they start together, and deliver it with --cut-to-picture.";

inline constexpr std::array kSeverityKeys{"error", "warning", "info"};

struct Delivery {
    std::optional<Platform> platform;
    double targetLoudness = kUsualLoudnessTarget;
};

using Findings = std::vector<Finding>;

/// Compares the file's tags with its contents.
Findings checkLabels(const MediaInfo& info, const Delivery& delivery);

/// The IAMF parts of `checkLabels` and `checkDelivery`. `checkIamfLoudness` returns false if it was
/// cancelled.
void checkIamfLabels(const TrackInfo& track, const Delivery& delivery, Findings& findings);
bool checkIamfLoudness(const TrackInfo& track, const ProgressCallback& progress, Findings& findings);
/// Checks the tags, the picture's packets, the stored channels, and the levels of `sound`, which may be null.
/// The most severe findings come first. Nothing if it was cancelled.
std::optional<Findings> checkDelivery(const MediaInfo& info, FieldSource* sound, const Delivery& delivery,
                                      const ProgressCallback& progress);

} // namespace periphon
