#pragma once

#include "engine/dsp/signal_survey.h"
#include "engine/media/media_info.h"

namespace periphon {

/// Warns wherever `info.sound` may not be heard as it was meant, and offers the other reading.
void raiseDoubts(const SignalSurvey& survey, const SoundChoice& choice, MediaInfo& info);

} // namespace periphon
