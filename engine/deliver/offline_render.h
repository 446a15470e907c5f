#pragma once

#include "engine/decode/decoder.h"
#include "engine/decode/speaker_rig.h"
#include "engine/playback/chain.h"
#include "engine/sphere/orientation.h"
#include "engine/write/streaming.h"

#include <memory>

namespace periphon {

/// Writes what a listener facing `head` would hear, as long as the source and at its rate, which must be
/// the decoder's too. `rig` is null for headphones. Returns false if it was cancelled, in which case nothing
/// is left on disk.
bool renderToFile(FieldSource& source, std::unique_ptr<Decoder> decoder, const SpeakerRig* rig,
                  const Orientation& head, PendingFile& output, const ProgressCallback& progress);
/// The same through a chain that has not run yet, which may have listening aids.
bool renderToFile(FieldSource& source, Chain& chain, const SpeakerRig* rig, PendingFile& output,
                  const ProgressCallback& progress, const DeliveryLabels& labels = {});

/// Takes the delay of a chain's listening aids out of a sound: the chain gets its start at once, and this
/// gives the rest, and then as much silence. `source` outlives it, and is at `position` on the timeline.
std::unique_ptr<FieldSource> runAhead(FieldSource& source, std::int64_t position, Chain& chain);

} // namespace periphon
