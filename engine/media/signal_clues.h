// What the levels of stored channels say about their format.
#pragma once

#include "engine/dsp/signal_survey.h"
#include "engine/sphere/channel_format.h"

namespace periphon {

/// ambiX, FuMa, N3D or A-format, if the first four channels clearly have the levels of one.
std::optional<SoundFormat> formatByLevels(const SignalSurvey& survey);
/// For six or eight channels, of which the fourth would be the LFE.
bool soundsLikeSurround(const SignalSurvey& survey, bool codesAnLfe);

/// Whether the first `channels` hold one source that stays put, whole in each order as ambiX has it. Such a
/// field rightly has silent channels.
bool isOneSteadySource(const SignalSurvey& survey, int channels);

/// Silent while others are not.
bool isDead(const SignalSurvey& survey, int channel);
/// Holds only bass while the first channels hold more.
bool isLowPassed(const SignalSurvey& survey, int channel);
/// Whether the fourth channel has next to nothing above the bass, beside the first three.
bool fourthLacksTreble(const SignalSurvey& survey);

} // namespace periphon
