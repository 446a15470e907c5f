// The limiter as the last step of a delivery. These sources are read once from the start, and cannot seek.
#pragma once

#include "engine/base/progress.h"
#include "engine/mix/mix_settings.h"
#include "engine/sphere/field_source.h"

#include <map>
#include <memory>

namespace periphon {

/// All channels through one limiter, in time with `source` and as long. With `warnsOfLimiting`, a warning
/// says how far the peaks were reduced.
std::unique_ptr<FieldSource> throughLimiter(std::unique_ptr<FieldSource> source,
                                            const LimiterSettings& settings, bool warnsOfLimiting = false);

/// What a limiter did to a mix. Stems that get the same gains add up to the limited mix.
struct LimiterGains {
    float makeUp = 1;
    /// Each stretch in which the limiter acted, by its first frame.
    std::map<std::int64_t, std::vector<float>> reductions;
};

/// Reads `source` to its end. Nothing if it was cancelled.
std::optional<LimiterGains> limiterGainsOf(std::unique_ptr<FieldSource> source,
                                           const LimiterSettings& settings, const ProgressCallback& progress);
/// `gains` must outlive the result.
std::unique_ptr<FieldSource> withGains(std::unique_ptr<FieldSource> source, const LimiterGains& gains);

} // namespace periphon
