#pragma once

#include "engine/base/progress.h"
#include "engine/measure/direction_finder.h"
#include "engine/sphere/field_source.h"

namespace periphon {

struct LocatedSource {
    Direction direction;
    double decibels = 0; ///< its RMS level in W, over all the time that was looked at
};

/// The places that the next `seconds` of a field keep coming from, strongest first; none for silence or for
/// diffuse sound. Nothing if it was cancelled.
std::optional<std::vector<LocatedSource>> locateSources(FieldSource& source, double seconds,
                                                        FrequencyBand band, const ProgressCallback& progress);

} // namespace periphon
