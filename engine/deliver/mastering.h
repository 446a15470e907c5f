#pragma once

#include "engine/base/progress.h"
#include "engine/mix/mix_settings.h"
#include "engine/sphere/field_source.h"

namespace periphon {

/// Opens the same sound afresh, through a limiter with these settings.
using LimitedOpener = std::function<std::unique_ptr<FieldSource>(const LimiterSettings&)>;

/// `limiter`, with the threshold that brings the sound to `target` A-LUFS. It reads the sound once, and a few
/// times more if the limiter has work to do; `progress` starts anew each time. Nothing if it was cancelled.
/// Throws InputError, with the reason, if the target cannot be reached.
std::optional<LimiterSettings> limiterForLoudness(double target, LimiterSettings limiter,
                                                  const LimitedOpener& open,
                                                  const ProgressCallback& progress);

} // namespace periphon
