// The containers and the codings of sound that films are written in.
#pragma once

#include "engine/base/keys.h"

#include <array>

namespace periphon {

constexpr int kUploadSampleRate = 48000;

enum class ContainerType { Mov, Mp4 };
enum class SoundCoding { Pcm, Aac, Opus, Flac };

/// "24-bit PCM"
inline std::string nameOf(SoundCoding coding) {
    return keyAmong(std::array{"24-bit PCM", "AAC", "Opus", "24-bit FLAC"}, coding);
}

} // namespace periphon
