// Words for people, the same in the window and on the command line.
#pragma once

#include "engine/formats/info/media_info.h"

namespace periphon {

/// A message names no more channels than this.
constexpr std::size_t kMostNamed = 6;

std::string ordinal(int order);
/// To one place, with a point whatever the locale.
std::string decimal(double number);
/// "a, b and c"
std::string listed(const std::vector<std::string>& items);
std::string formatName(SoundFormat format);
/// "3rd-order ambiX + head-locked"
std::string describe(const ChannelInterpretation& interpretation, int channels);
std::string describe(const SoundInfo& sound);
/// "360°, top-bottom"
std::string describe(const PictureLayout& layout);
/// "a guess from its shape"
std::string describe(const Basis& basis);

Warning lossOfOrder(int kept);
/// Nothing if a film and its sound end together, as nearly as their codings allow.
std::optional<std::string> unequalLengths(const PictureInfo& picture, double soundSeconds);

} // namespace periphon
