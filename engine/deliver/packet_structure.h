// Detects damage in a video packet without decoding it.
#pragma once

#include <string>
#include <string_view>

struct AVCodecParameters;

namespace periphon {

/// By FFmpeg's name for the codec.
bool hasKnownPackets(const std::string& codec);
/// `packet` is one whole frame, as MP4, MOV and Matroska store it. False for a codec that is not known.
bool isBrokenPacket(const AVCodecParameters& codec, std::string_view packet);

} // namespace periphon
