#pragma once

#include "engine/base/progress.h"
#include "engine/measure/loudness_meter.h"
#include "engine/sphere/field_source.h"

namespace periphon {

/// A whole sound's levels, and their course in at most a few thousand stretches, however long it is.
struct Levels {
    struct Stretch {
        float momentaryMax = -INFINITY;
        bool isOver = false; ///< its true peak passes full scale
    };

    Loudness loudness;
    double samplePeak = -INFINITY; ///< dB
    std::optional<double> firstOverSeconds;
    double stretchSeconds = 0;
    std::vector<Stretch> stretches;
};

/// Reads `source` to its end. Nothing if it was cancelled. The loudness is in A-LUFS, unless `toFeeds` is
/// that of another `LoudnessWeighting`.
std::optional<Levels> surveyLevels(FieldSource& source, const ProgressCallback& progress,
                                   const std::optional<ChannelMix>& toFeeds = {});

} // namespace periphon
