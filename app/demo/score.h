// The demo is a lake at dusk. Its sound and its picture are both made from this score, so each thing is
// heard where it is seen, and lights up as it sounds.
#pragma once

#include "engine/sphere/direction.h"

#include <array>
#include <vector>

namespace periphon::demo {

constexpr double kLengthSeconds = 24;

enum class Thing {
    Lighthouse, ///< flashes and clicks, for checking sync
    Lantern,    ///< plucks
    Moon,       ///< holds the chords
    Chimes,
    Buoy,   ///< rings the bass
    Drops,  ///< fall on the water
    Firefly ///< sings as it circles and passes overhead
};

inline constexpr std::array kThings{Thing::Lighthouse, Thing::Lantern, Thing::Moon,   Thing::Chimes,
                                    Thing::Buoy,       Thing::Drops,   Thing::Firefly};

struct Note {
    double start = 0;  ///< seconds
    double length = 0; ///< seconds that it is held, or that it takes to fall by 60 dB if struck
    int pitch = 0;     ///< as in MIDI
    double strength = 1;
};

const std::vector<Note>& notesOf(Thing thing);
Direction directionOf(Thing thing, double seconds);
/// The time since a note began, counting round the loop.
double ageOf(const Note& note, double seconds);

} // namespace periphon::demo
