// What the levels of stored channels say about their format.
#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/probe/sound/signal_survey.h"

namespace periphon {

/// ambiX, FuMa, N3D or A-format, if the first four channels clearly have the levels of one.
std::optional<SoundFormat> formatByLevels(const SignalSurvey& survey);
/// The same from the ratio of their powers alone, whichever of the three axes comes first.
std::optional<SoundFormat> normalisationByLevels(const SignalSurvey& survey);
/// Whether the fourth channel is silent, and the two before it are not: FuMa with no height.
bool hasSilentFumaHeight(const SignalSurvey& survey);
/// How far the channels' powers are from those of a field with this interpretation: 0 where each order has
/// the power of W, and 1 where that is wholly untrue. `places` tells which channel of the survey holds each
/// of the interpretation's.
double misfitOfLevels(const SignalSurvey& survey, const ChannelInterpretation& interpretation,
                      const std::vector<int>& places);
/// Whether the first `channels`, as they lie, clearly have the levels of such a field.
bool soundsLikeField(const SignalSurvey& survey, const ChannelInterpretation& interpretation, int channels);
/// For six or eight channels, of which the fourth would be the LFE.
bool soundsLikeSurround(const SignalSurvey& survey, bool codesAnLfe);

/// Whether the first `channels`, in this format, hold a single source that does not move. Such a field
/// rightly has silent channels. It needs four channels or more.
bool isOneSteadySource(const SignalSurvey& survey, const ChannelInterpretation& interpretation, int channels);

/// Silent while others are not.
bool isDead(const SignalSurvey& survey, int channel);
/// Holds only bass while the first channels hold more.
bool isLowPassed(const SignalSurvey& survey, int channel);
/// Whether a surround coding has kept only the bass of the fourth channel.
bool lostItsFourthChannel(const SignalSurvey& survey, const TrackInfo& track);
/// Whether the fourth channel has next to nothing above the bass, beside the first three.
bool fourthLacksTreble(const SignalSurvey& survey);

} // namespace periphon
