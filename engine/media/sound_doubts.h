#pragma once

#include "engine/media/media_info.h"
#include "engine/media/signal_format.h"

namespace periphon {

/// Warns wherever `info.sound` may not be heard as it was meant, and offers the other reading. Sets its
/// `unsettledFormat`.
void raiseDoubts(const SignalSurvey& survey, const FormatVerdict& verdict, const SoundChoice& choice,
                 MediaInfo& info);

} // namespace periphon
