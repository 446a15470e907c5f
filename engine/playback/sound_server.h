#pragma once

#include <optional>

namespace periphon {

/// The channels of the output that PulseAudio or PipeWire plays to; nothing if neither answers. Their ALSA
/// devices accept any number, and fold down in silence.
std::optional<int> soundServerChannels();

} // namespace periphon
