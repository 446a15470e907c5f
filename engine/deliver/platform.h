#pragma once

#include "engine/keys.h"

#include <array>

namespace periphon {

/// Where a delivery is to be played.
enum class Platform {
    Youtube, ///< first order, with or without head-locked stereo, at 48 kHz
    Vlc      ///< also for archives: up to third order
};

constexpr std::array kPlatformKeys{"youtube", "vlc"};
constexpr int kUploadSampleRate = 48000;

inline std::optional<Platform> platformFromKey(const std::string& key) {
    return fromKey<Platform>(kPlatformKeys, key);
}

constexpr int highestOrderOn(Platform platform) {
    return platform == Platform::Youtube ? 1 : 3;
}

} // namespace periphon
