#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/probe/sound/signal_survey.h"

namespace periphon {

/// Surveys about four seconds of the stored channels, from all over the sound, and adds any damage that it
/// meets to `warnings`. Throws InputError.
SignalSurvey surveyExcerpts(const TrackSet& tracks, std::vector<Warning>& warnings);

} // namespace periphon
