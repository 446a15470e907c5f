#pragma once

#include "engine/decode/ambinaural.h"
#include "engine/media/field_source.h"
#include "engine/media/pending_file.h"
#include "engine/sphere/orientation.h"

#include <functional>

namespace periphon {

/// Is told the seconds done so far, and returns false to cancel.
using ProgressCallback = std::function<bool(double seconds)>;

/// Writes what a listener facing `head` would hear, as long as the source and at its rate, which must be
/// the filters' too. Returns false if it was cancelled, in which case nothing is left on disk.
bool renderToFile(FieldSource& source, const Ambinaural& filters, const Orientation& head,
                  PendingFile& output, const ProgressCallback& progress);

} // namespace periphon
