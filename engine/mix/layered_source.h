#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/mix/stem.h"
#include "engine/sphere/field_source.h"

#include <memory>

namespace periphon {

/// A stem's file, after probing.
struct Layer {
    Stem::Sound stem;
    SoundInfo sound; ///< unless the stem is a bed, only the tracks are set

    int channels() const { return stem.isBed ? sound.shape().channels() : sound.tracks.channels(); }
    double endSeconds() const { return stem.startSeconds + sound.duration(); }
};

/// Throws InputError, also if its channels do not suit a stem or a bed.
Layer probeLayer(const Stem::Sound& stem);

/// The recording, with the channels of each layer after its own, all on one timeline and at one rate. It ends
/// after `seconds`. Throws InputError.
std::unique_ptr<FieldSource> withLayers(std::unique_ptr<FieldSource> recording,
                                        const std::vector<Layer>& layers, double seconds);
/// The same with the channels of finished mixes, for a `MixSwitch` to choose among.
std::unique_ptr<FieldSource> withAlternatives(std::unique_ptr<FieldSource> sound,
                                              std::vector<std::unique_ptr<FieldSource>> alternatives,
                                              double seconds);

} // namespace periphon
