// Levels as others measure them.
#pragma once

#include "tests/support/signals.h"

namespace periphon::test {

struct PeerLoudness {
    double integrated = 0;
    double range = 0;
    double momentaryMax = -INFINITY;
    double shortTermMax = -INFINITY;
};

/// By FFmpeg's ebur128 filter, with every channel at weight 1.
PeerLoudness plainLoudnessByFfmpeg(ConstAudioView channels);
/// The same, of the tetrahedral feeds of ambiX and of any head-locked pair.
PeerLoudness loudnessByFfmpeg(ConstAudioView ambix);

/// The peak between samples, at sixteen times the rate through a long windowed sinc.
double slowTruePeakDecibels(ConstAudioView sound);

} // namespace periphon::test
