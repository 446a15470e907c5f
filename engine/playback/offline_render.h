#pragma once

#include "engine/decode/ambinaural.h"
#include "engine/media/streaming.h"
#include "engine/sphere/orientation.h"

namespace periphon {

/// Writes what a listener facing `head` would hear, as long as the source and at its rate, which must be
/// the filters' too. Returns false if it was cancelled, in which case nothing is left on disk.
bool renderToFile(FieldSource& source, const Ambinaural& filters, const Orientation& head,
                  PendingFile& output, const ProgressCallback& progress);

} // namespace periphon
