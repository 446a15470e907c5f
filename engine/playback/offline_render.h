#pragma once

#include "engine/decode/decoder.h"
#include "engine/decode/speaker_rig.h"
#include "engine/media/streaming.h"
#include "engine/sphere/orientation.h"

#include <memory>

namespace periphon {

/// Writes what a listener facing `head` would hear, as long as the source and at its rate, which must be
/// the decoder's too. `rig` is null for headphones. Returns false if it was cancelled, in which case nothing
/// is left on disk.
bool renderToFile(FieldSource& source, std::unique_ptr<Decoder> decoder, const SpeakerRig* rig,
                  const Orientation& head, PendingFile& output, const ProgressCallback& progress);

} // namespace periphon
