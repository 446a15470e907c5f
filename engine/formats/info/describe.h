// Words for people, the same in the window and on the command line.
#pragma once

#include "engine/base/wording.h"
#include "engine/formats/info/media_info.h"

namespace periphon {

/// A message names no more channels than this.
constexpr std::size_t kMaxChannelsNamed = 6;

std::string formatName(SoundFormat format);
/// "3rd-order ambiX + head-locked"
std::string describe(const ChannelInterpretation& interpretation, int channels);
std::string describe(const SoundInfo& sound);
/// "360°, top-bottom"
std::string describe(const PictureLayout& layout);
/// "BT.709"
std::string describe(ColourMatrix matrix);
/// "a guess from its shape"
std::string describe(const Basis& basis);

Warning lossOfOrder(int kept);
/// Nothing if a film and its sound end together, as nearly as their codings allow.
std::optional<std::string> unequalLengths(const PictureInfo& picture, double soundSeconds);

} // namespace periphon
