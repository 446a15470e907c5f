#pragma once

#include "engine/decode/speaker_rig.h"
#include "engine/playback/chain.h"

#include <memory>

namespace periphon {

/// The output of `chain`, which has not run yet, with the source's length and rate, on the channels of a
/// file. `rig` is null for headphones. The result cannot seek.
std::unique_ptr<FieldSource> throughChain(std::unique_ptr<FieldSource> source, std::unique_ptr<Chain> chain,
                                          const SpeakerRig* rig, bool removesDecoderDelay);

/// Removes the delay of the chain's listening aids. The start of `source` goes into the chain at once. The
/// returned source gives the rest, and then as many silent frames. `source` must outlive it, and is at
/// `position` on the timeline.
std::unique_ptr<FieldSource> compensateAidsDelay(FieldSource& source, std::int64_t position, Chain& chain);

} // namespace periphon
