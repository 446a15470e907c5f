#pragma once

#include <array>

namespace periphon {

/// A demuxer may land after its target, as in HEVC's open groups and in transport streams. A seek then
/// starts again from further back: by each of these in turn.
constexpr std::array kSeekLeadsSeconds{0.0, 2.0, 20.0};

} // namespace periphon
