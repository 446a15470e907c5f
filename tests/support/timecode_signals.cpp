#include "tests/support/timecode_signals.h"

#include <QString>
#include <algorithm>
#include <cmath>

namespace periphon::test {

Label Label::plus(int count) const {
    Label next = *this;
    for (int step = 0; step < count; ++step) {
        if (++next.frames < base) {
            continue;
        }
        next.frames = 0;
        if (++next.seconds == 60) {
            next.seconds = 0;
            next.minutes = (next.minutes + 1) % 60;
            next.hours += next.minutes == 0 ? 1 : 0;
            next.frames = drops && next.minutes % 10 != 0 ? base / 15 : 0;
        }
    }
    return next;
}

std::string Label::text() const {
    return QString::asprintf("%02d:%02d:%02d%c%02d", hours, minutes, seconds, drops ? ';' : ':', frames)
        .toStdString();
}

MidiMessage fullFrame(const Label& label) {
    const int rate = label.base == 24 ? 0 : label.base == 25 ? 1 : label.drops ? 2 : 3;
    const std::array bytes{0xF0,          0x7F,          0x7F,         1,   1, rate << 5 | label.hours,
                           label.minutes, label.seconds, label.frames, 0xF7};
    return {bytes.begin(), bytes.end()};
}

MidiMessage quarterFrame(const Label& label, int piece) {
    const int byte = fullFrame(label).at(8 - piece / 2);
    return {0xF1, static_cast<unsigned char>(piece << 4 | (piece % 2 == 0 ? byte & 15 : byte >> 4))};
}

Samples linearTimecode(const Label& first, int count) {
    Samples signal;
    float level = 0.3F;
    int halves = 0;
    for (Label label = first; count-- > 0; label = label.plus(1)) {
        std::array<bool, 80> bits{};
        const auto put = [&](int place, int width, int value) {
            for (int bit = 0; bit < width; ++bit) {
                bits.at(place + bit) = (value >> bit & 1) != 0;
            }
        };
        for (int place = 0; const int number : {label.frames, label.seconds, label.minutes, label.hours}) {
            put(place, 4, number % 10);
            put(place + 8, 3, number / 10);
            place += 16;
        }
        bits[10] = label.drops;
        put(64, 16, 0xBFFC);
        for (const bool bit : bits) { // the level changes at every bit, and again in the middle of a one
            for (const bool changes : {true, bit}) {
                level = changes ? -level : level;
                signal.resize(std::lround(++halves * kRate / (160 * label.rate())), level);
            }
        }
    }
    return signal;
}

} // namespace periphon::test
