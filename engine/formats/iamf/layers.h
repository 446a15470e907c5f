// Channel-based elements: where their speakers stand, and how the top layer follows from all the layers.
#pragma once

#include "engine/formats/iamf/descriptors.h"
#include "engine/sphere/speaker_layout.h"

namespace periphon::iamf {

/// How the lower layers were mixed down, in one frame.
struct Demixing {
    int mode = 0;
    int weightIndex = 0;
};

/// The element's layers before the first that is unknown or does not fit its substreams.
std::vector<Layer> playableLayersOf(const Element& element);

/// In the order left, right, centre, LFE, and then the other pairs. They stand as in ITU-R BS.2051.
SpeakerLayout speakersOfLayer(const Layer& layer);
/// From the channels that are decoded to the speakers of the last of these layers.
ChannelMix toTopLayer(const std::vector<Layer>& layers, Demixing demixing);
/// For each of those speakers, which of a block's twelve recon gains is its own.
std::vector<int> reconGainPlacesOf(const Layer& layer);

} // namespace periphon::iamf
