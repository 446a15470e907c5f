// The containers and the codings of sound that deliveries are written in.
#pragma once

#include "engine/base/keys.h"

#include <array>

namespace periphon {

constexpr int kUploadSampleRate = 48000;

enum class ContainerType { Mov, Mp4, Matroska };
enum class SoundCoding { Pcm, Aac, Opus, Flac };
enum class WavDepth { Fixed24, Float32 };

/// These are also the endings of the files' names.
inline constexpr std::array kContainerKeys{"mov", "mp4", "mkv"};
inline constexpr std::array kSoundCodingKeys{"pcm", "aac", "opus", "flac"};
inline constexpr std::array kWavDepthKeys{"24", "32"};

constexpr int bytesOf(WavDepth depth) {
    return depth == WavDepth::Fixed24 ? 3 : 4;
}

inline std::string nameOf(WavDepth depth) {
    return depth == WavDepth::Fixed24 ? "24-bit WAV" : "32-bit float WAV";
}

/// "24-bit PCM"
inline std::string nameOf(SoundCoding coding) {
    return keyAmong(std::array{"24-bit PCM", "AAC", "Opus", "24-bit FLAC"}, coding);
}

} // namespace periphon
