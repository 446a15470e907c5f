// YouTube serves first order as AAC that is labelled 5.1: X as left, Y as right, W as centre, and Z as left
// surround. Nothing of the field lies in the LFE or the right surround.
#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/probe/sound/signal_survey.h"

namespace periphon {

/// Whether the main sound is one track of six channels.
bool fitsYoutubeOrder(const TrackSet& set);
/// Whether a format may be that of the four channels. People upload others than ambiX by mistake.
bool fitsYoutubeField(const ChannelInterpretation& interpretation);
/// Makes the main track give four channels of ambiX, whatever its tags say. Throws UnfitChoice.
void takeYoutubeOrder(TrackSet& set);

enum class YoutubeVerdict { Unlikely, Possible, Clear };
/// `survey` is of `set`, which is in the standard order. May read the sound again. Throws InputError.
YoutubeVerdict judgeYoutubeOrder(const TrackSet& set, const SignalSurvey& survey);

} // namespace periphon
