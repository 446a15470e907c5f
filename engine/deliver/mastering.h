#pragma once

#include "engine/base/progress.h"
#include "engine/measure/loudness_weighting.h"
#include "engine/mix/mix_settings.h"

#include <memory>

namespace periphon {

/// Opens the same sound afresh, through a limiter with these settings.
using LimitedOpener = std::function<std::unique_ptr<FieldSource>(const LimiterSettings&)>;

/// `limiter`, with the threshold that brings the sound to the loudness `target`. It reads the sound once, and
/// a few times more if the limiter has work to do; `progress` rises toward the sound's length all the while.
/// Nothing if it was cancelled. Throws InputError, with the reason, if the target cannot be reached.
std::optional<LimiterSettings> limiterForLoudness(double target, const LoudnessWeighting& weighting,
                                                  LimiterSettings limiter, const LimitedOpener& open,
                                                  const ProgressCallback& progress);

} // namespace periphon
