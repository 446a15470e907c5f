// The labels that Facebook's 360 encoder gives to a Matroska file.
#pragma once

#include "engine/write/muxer.h"

namespace periphon {

constexpr int kTbeChannels = 8;
/// The ambiX channel R, which TBE does not have.
constexpr int kChannelNotInTbe = 6;

/// From a field of first or second order to TBE 8+2. What the field lacks is silent.
ChannelMix toTbeWithPair(FieldShape shape);
/// The muxer's first two tracks are the picture and ten channels of TBE 8+2. Call it before `writeAll`.
void addFacebookTags(Muxer& muxer, const PictureInfo& picture);

} // namespace periphon
