#pragma once

#include "engine/sphere/field_source.h"

#include <memory>

namespace periphon {

/// `source` at another rate, with the same samples after any seek; or `source` itself if it has that rate.
std::unique_ptr<FieldSource> atRate(std::unique_ptr<FieldSource> source, int sampleRate);

} // namespace periphon
