#pragma once

#include "engine/dsp/signal_survey.h"
#include "engine/media/media_info.h"

namespace periphon {

/// Surveys about four seconds of the stored channels, from all over the sound, and adds any damage that it
/// meets to `warnings`. Throws InputError.
SignalSurvey surveyExcerpts(const TrackSet& tracks, std::vector<Warning>& warnings);

} // namespace periphon
