#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/probe/sound/signal_format.h"

namespace periphon {

/// Warns wherever `info.sound` may be misinterpreted, and offers the alternative. Sets `unsettledFormat`.
void addFormatWarnings(const SignalSurvey& survey, const FormatVerdict& verdict, const SoundChoice& choice,
                       MediaInfo& info);

} // namespace periphon
