#pragma once

#include "tests/support/signals.h"

#include <array>

// What a DAW sends of its time, written from the standards and with no code of the product's.

namespace periphon::test {

struct Label {
    int base = 25;
    bool drops = false;
    int hours = 0;
    int minutes = 0;
    int seconds = 0;
    int frames = 0;

    double rate() const { return drops ? 30000.0 / 1001 : base; }
    /// By counting on, one frame after another.
    Label plus(int count) const;
    std::string text() const;
};

using MidiMessage = std::vector<unsigned char>;
MidiMessage fullFrame(const Label& label);
/// The eight of them take two frames, from the start of this one.
MidiMessage quarterFrame(const Label& label, int piece);

Samples linearTimecode(const Label& first, int count);

} // namespace periphon::test
