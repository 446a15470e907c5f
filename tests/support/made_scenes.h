// Seeded sound fields of many kinds, and any ambiX field in the other formats.
#pragma once

#include "tests/support/signals.h"

#include <string>

namespace periphon::test {

/// The first six are plain fields. The others are what a mixer may do to an ambiX mix.
enum class SceneKind {
    Dry,
    Noises,
    Room,
    Ambience,
    Microphone,
    Horizontal,
    Widened,
    BoostedW,
    VoiceInW,
    PlainReverb,
    WideStereo,
    LineUpFirst
};
inline constexpr std::array kSceneNames{"dry",        "noises",       "room",        "ambience",
                                        "microphone", "horizontal",   "widened",     "boosted W",
                                        "voice in W", "plain reverb", "wide stereo", "line-up first"};

/// In ambiX. The seed draws the sources, their spectra and places, the room and every amount.
AudioBuffer madeScene(SceneKind kind, int order, unsigned seed, int frames);

/// `format` is "ambix", "n3d", "fuma" or "a-format". Capsules have this share of pressure; a cardioid's is
/// 0.5.
AudioBuffer inFormat(ConstAudioView ambix, const std::string& format, double pressure = 0.5);

} // namespace periphon::test
