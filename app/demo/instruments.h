#pragma once

#include "app/demo/score.h"

namespace periphon::demo {

constexpr int kSampleRate = 48000;
constexpr int kLengthFrames = static_cast<int>(kLengthSeconds * kSampleRate);

/// One lap of a thing's sound, in mono. Notes that outlast the lap ring on into its start.
std::vector<float> play(Thing thing);

} // namespace periphon::demo
