#include "app/demo/instruments.h"

#include "engine/dsp/fade.h"

#include <random>
#include <utility>

namespace periphon::demo {
namespace {

constexpr double kTau = 2 * std::numbers::pi;

struct Partial {
    double ratio;
    double level;
    double lasting = 1; ///< its share of the note's length
};

double hertzOf(const Note& note) {
    return 440 * std::exp2((note.pitch - 69) / 12.0);
}

int framesOf(double seconds) {
    return static_cast<int>(std::lround(seconds * kSampleRate));
}

/// A sine that starts at zero and falls by 60 dB in `fallSeconds`.
class Resonator {
public:
    Resonator(double hertz, double fallSeconds)
        : radius_(std::pow(0.001, 1 / (fallSeconds * kSampleRate))),
          feedback_(2 * radius_ * std::cos(kTau * hertz / kSampleRate)),
          next_(radius_ * std::sin(kTau * hertz / kSampleRate)) {}

    double next() {
        return std::exchange(now_, std::exchange(next_, feedback_ * next_ - radius_ * radius_ * now_));
    }

private:
    double radius_;
    double feedback_;
    double now_ = 0;
    double next_;
};

/// Adds `sampleAt(seconds)` under an envelope that rises and falls without a corner.
template <typename Voice>
void addNote(std::vector<float>& lap, double start, double length, double rise, double fall, Voice sampleAt) {
    const int frames = framesOf(length);
    for (int frame = 0, at = framesOf(start + kLengthSeconds) % kLengthFrames; frame < frames; ++frame) {
        const double time = frame * (1.0 / kSampleRate);
        const bool steady = time > rise && time < length - fall;
        const float envelope =
            steady ? 1 : smoothStep(static_cast<float>(std::min(time / rise, (length - time) / fall)));
        lap[at] += envelope * static_cast<float>(sampleAt(time));
        at = at + 1 == kLengthFrames ? 0 : at + 1;
    }
}

void strike(std::vector<float>& lap, const Note& note, double level, double rise,
            std::initializer_list<Partial> partials) {
    for (const Partial& partial : partials) {
        const double length = note.length * partial.lasting;
        Resonator tone(hertzOf(note) * partial.ratio, length);
        const double gain = level * note.strength * partial.level;
        addNote(lap, note.start, length, rise, length / 8,
                [&](double /*time*/) { return gain * tone.next(); });
    }
}

void hum(std::vector<float>& lap, const Note& note) {
    // The detuned pair beats slowly, which keeps a held chord alive.
    const double hertz = hertzOf(note);
    std::array tones{Resonator(hertz - 0.25, 1e6), Resonator(hertz + 0.3, 1e6),
                     Resonator(2 * hertz + 0.4, 1e6), Resonator(3 * hertz, 1e6)};
    addNote(lap, note.start - 0.6, note.length + 1.6, 1.6, 1.8, [&](double /*time*/) {
        return 0.016 * tones[0].next() + 0.010 * tones[1].next() + 0.006 * tones[2].next() +
               0.002 * tones[3].next();
    });
}

void drip(std::vector<float>& lap, const Note& note) {
    // A bubble rises in pitch as it nears the surface.
    const double hertz = hertzOf(note);
    addNote(lap, note.start, note.length, 0.002, 0.05, [&](double time) {
        return 0.2 * std::exp(-7 * time / note.length) * std::sin(kTau * hertz * (time + 4 * time * time));
    });
}

void sing(std::vector<float>& lap, const Note& note, std::minstd_rand& random) {
    // The breath matters: the ear needs high frequencies to tell above from ahead.
    const double hertz = hertzOf(note);
    Resonator vibrato(5, 1e6);
    double phase = 0;
    double breath = 0;
    addNote(lap, note.start, note.length + 0.15, 0.14, 0.3, [&](double time) {
        phase += kTau * hertz / kSampleRate * (1 + 0.004 * std::min(time, 1.0) * vibrato.next());
        phase -= phase > kTau ? kTau : 0;
        breath += 0.45 * (static_cast<double>(random()) / std::minstd_rand::max() - 0.5 - breath);
        const double sine = std::sin(static_cast<float>(phase));
        const double cosine = std::cos(static_cast<float>(phase));
        return 0.075 * sine * (1 + 0.55 * cosine + 0.4 * cosine * cosine + 0.25 * cosine * cosine * cosine) +
               0.02 * breath * (1 + 0.6 * sine);
    });
}

} // namespace

std::vector<float> play(Thing thing) {
    std::vector<float> lap(kLengthFrames);
    std::minstd_rand random(1);
    for (const Note& note : notesOf(thing)) {
        switch (thing) {
        case Thing::Lighthouse:
            strike(lap, note, 0.3, 0.0002, {{1, 1}, {1.58, 0.6, 0.7}, {2.9, 0.35, 0.4}});
            break;
        case Thing::Lantern:
            strike(lap, note, 0.15, 0.003, {{1, 1}, {2, 0.25, 0.5}, {5.9, 0.16, 0.12}, {13.1, 0.05, 0.05}});
            break;
        case Thing::Moon:
            hum(lap, note);
            break;
        case Thing::Chimes:
            strike(lap, note, 0.06, 0.002, {{1, 1}, {2.76, 0.4, 0.5}, {5.4, 0.2, 0.25}});
            break;
        case Thing::Buoy:
            strike(lap, note, 0.13, 0.006,
                   {{1, 1},
                    {2.003, 0.6, 0.8},
                    {3, 0.3, 0.55},
                    {4.02, 0.2, 0.4},
                    {8.1, 0.08, 0.2},
                    {13.4, 0.04, 0.1}});
            break;
        case Thing::Drops:
            drip(lap, note);
            break;
        case Thing::Firefly:
            sing(lap, note, random);
            break;
        }
    }
    return lap;
}

} // namespace periphon::demo
