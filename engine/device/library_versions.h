// What the libraries of this computer are, and can do.
#pragma once

#include <string>

namespace periphon {

/// The loaded versions, such as "FFmpeg 5.1.6, PortAudio 19.6.0, ALSA 1.2.8".
std::string libraryVersions();

/// FFmpeg's name for the first kind of hardware decoder that starts; empty if none does.
std::string workingHardwareDecoder();

} // namespace periphon
