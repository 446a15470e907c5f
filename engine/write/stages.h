// Steps between a mix and its file. Each reads its source once from the start, and cannot seek.
#pragma once

#include "engine/dsp/channel_mix.h"
#include "engine/sphere/field_source.h"

#include <memory>

namespace periphon {

/// Reads the next block of `source` on another thread, while the last block is in use.
std::unique_ptr<FieldSource> readingAhead(std::unique_ptr<FieldSource> source);
/// The matrix's outputs, which have no shape.
std::unique_ptr<FieldSource> throughMatrix(std::unique_ptr<FieldSource> source, ChannelMix matrix);

} // namespace periphon
