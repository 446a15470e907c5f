#pragma once

#include "engine/decode/speaker_rig.h"
#include "engine/playback/chain.h"
#include "engine/write/streaming.h"

#include <memory>

namespace periphon {

/// Writes the output of `chain`, which has not run yet, with the source's length and rate. `rig` is null for
/// headphones. Returns false if it was cancelled, in which case nothing is left on disk.
bool renderToFile(FieldSource& source, Chain& chain, const SpeakerRig* rig, PendingFile& output,
                  const ProgressCallback& progress, const DeliveryLabels& labels = {});

/// Removes the delay of the chain's listening aids. The start of `source` goes into the chain at once. The
/// returned source gives the rest, and then as many silent frames. `source` must outlive it, and is at
/// `position` on the timeline.
std::unique_ptr<FieldSource> compensateAidsDelay(FieldSource& source, std::int64_t position, Chain& chain);

} // namespace periphon
