// The capsules of one microphone lie close together, so they hear the same in the bass. That looks like one
// source in N3D, at azimuth 45 and elevation 35. Only their treble differs.
#pragma once

#include "engine/probe/sound/cell_clues.h"

namespace periphon {

/// If the first four channels are alike in the bass and differ above it, the clues in which they differ.
/// Empty otherwise.
CellClues cluesAboveLikeBass(const CellClues& audible);
/// Whether eight or more channels are alike in level, and in the bass also in sign, as no field's are.
bool soundsLikeRawArray(const SignalSurvey& survey, int channels);
/// What to do with raw capsules, with the name of the microphone if one is known for this many.
std::string rawArrayAdvice(int channels);

} // namespace periphon
