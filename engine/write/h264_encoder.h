// Debian's and Arch's FFmpeg encode H.264 with x264, and Fedora's with OpenH264.
#pragma once

#include <map>
#include <string>

struct AVCodecContext;

namespace periphon {

/// FFmpeg's name for the best one that starts. Throws InputError, which says what to install.
const char* findH264Encoder();

/// Any other encoder than x264 gets a generous bit rate in place of the options.
void openH264Encoder(AVCodecContext& encoder, const std::map<std::string, std::string>& x264Options);

} // namespace periphon
