#pragma once

#include "engine/base/keys.h"
#include "engine/write/coding.h"

#include <array>

namespace periphon {

/// Where a delivery is to be played.
enum class Platform {
    Youtube, ///< first order, with or without head-locked stereo, at 48 kHz
    Vlc,     ///< also for archives: up to third order
    Eclipsa, ///< IAMF, as YouTube and Android take it: up to third order and head-locked stereo, at 48 kHz
    Facebook ///< TBE 8+2, which holds most of second order, as Opus in Matroska
};

constexpr std::array kPlatformKeys{"youtube", "vlc", "eclipsa", "fb360"};

constexpr const char* kEclipsaIn360 =
    "There is a public report that YouTube shows a 360 video with Eclipsa Audio flat. For a 360 upload, "
    "choose YouTube, or try a private one first.";

inline std::optional<Platform> platformFromKey(const std::string& key) {
    return fromKey<Platform>(kPlatformKeys, key);
}

constexpr int highestOrderOn(Platform platform) {
    return platform == Platform::Youtube ? 1 : platform == Platform::Facebook ? 2 : 3;
}

} // namespace periphon
