#include "app/demo/score.h"

namespace periphon::demo {
namespace {

constexpr double kBeat = 0.75;
constexpr double kBar = 8 * kBeat;
// D major 9, B minor 11, G major 9, A suspended: the bass, then four voices.
constexpr std::array<std::array<int, 5>, 4> kChords{
    {{50, 57, 61, 64, 66}, {47, 57, 62, 64, 66}, {43, 57, 59, 62, 66}, {45, 57, 59, 62, 64}}};

std::vector<Note> melody() {
    struct Step {
        double beats;
        int pitch; // 0 for a breath
    };
    constexpr std::array<Step, 18> kTune{{{0.5, 0},
                                          {2.5, 78},
                                          {1, 76},
                                          {2, 81},
                                          {2, 78},
                                          {3, 74},
                                          {1, 76},
                                          {3, 71},
                                          {1, 74},
                                          {2, 78},
                                          {1, 81},
                                          {3, 83},
                                          {2, 81},
                                          {2, 76},
                                          {1, 78},
                                          {1, 76},
                                          {1, 71},
                                          {2.5, 69}}};
    std::vector<Note> notes;
    double start = 0;
    for (const Step& step : kTune) {
        if (step.pitch != 0) {
            notes.push_back({start, step.beats * kBeat, step.pitch});
        }
        start += step.beats * kBeat;
    }
    return notes;
}

std::array<std::vector<Note>, kThings.size()> compose() {
    std::array<std::vector<Note>, kThings.size()> parts;
    const auto part = [&](Thing thing) -> std::vector<Note>& {
        return parts.at(static_cast<std::size_t>(thing));
    };
    part(Thing::Firefly) = melody();
    for (std::size_t bar = 0; bar < kChords.size(); ++bar) {
        const double start = static_cast<double>(bar) * kBar;
        const std::array<int, 5>& chord = kChords.at(bar);
        for (const double beat : {2, 6}) {
            part(Thing::Lighthouse).push_back({start + beat * kBeat, 0.05, 93});
        }
        part(Thing::Buoy).push_back({start, 5.5, chord[0]});
        part(Thing::Buoy).push_back({start + 5 * kBeat, 3, chord[0] + 7, 0.5});
        for (int voice = 1; voice <= 4; ++voice) {
            part(Thing::Moon).push_back({start, kBar, chord.at(voice)});
            part(Thing::Chimes)
                .push_back({start + (3.75 + 0.25 * voice) * kBeat, 2.5, chord.at(5 - voice) + 24,
                            1.1 - 0.1 * voice});
        }
        // No other note starts with a click, which must stand alone to be judged.
        for (const auto& [beat, voice] : {std::pair{0.0, 1},
                                          {0.5, 3},
                                          {1.0, 4},
                                          {1.5, 2},
                                          {2.5, 4},
                                          {3.0, 3},
                                          {4.0, 1},
                                          {5.0, 2},
                                          {5.5, 4},
                                          {7.0, 3}}) {
            part(Thing::Lantern)
                .push_back({start + beat * kBeat, 1.8, chord.at(voice), beat == 0 ? 1 : 0.75});
        }
        for (const auto& [beat, voice] : {std::pair{3.5, 3}, {6.5, 1}, {7.5, 4}}) {
            part(Thing::Drops).push_back({start + beat * kBeat, 0.3, chord.at(voice) + 12});
        }
    }
    return parts;
}

/// Two laps of a circle just above the horizon; in the second, the circle tips up through the zenith.
Direction fireflyAt(double seconds) {
    constexpr double kOverheadSeconds = 15;
    constexpr double kClimbSeconds = 5;
    const double time = seconds - kLengthSeconds * std::floor(seconds / kLengthSeconds);
    const double round = 4 * std::numbers::pi * time / kLengthSeconds;
    const double nearness =
        std::cos(std::numbers::pi / 2 * std::fmin(1, std::abs(time - kOverheadSeconds) / kClimbSeconds));
    const double tilt = std::numbers::pi / 2 * nearness * nearness;
    return Direction::of(
        {std::cos(round), std::sin(round) * std::cos(tilt), std::sin(round) * std::sin(tilt) + 0.3});
}

} // namespace

const std::vector<Note>& notesOf(Thing thing) {
    static const auto parts = compose();
    return parts.at(static_cast<std::size_t>(thing));
}

Direction directionOf(Thing thing, double seconds) {
    const double sway = std::sin(2 * std::numbers::pi * seconds / kBar);
    switch (thing) {
    case Thing::Lighthouse:
        return {0_deg, 9_deg};
    case Thing::Lantern:
        return {32_deg, Degrees(6 + 0.8 * sway)};
    case Thing::Moon:
        return {-30_deg, 17_deg};
    case Thing::Chimes:
        return {90_deg, 14_deg};
    case Thing::Buoy:
        return {180_deg, Degrees(-2 + 0.3 * sway)};
    case Thing::Drops:
        return {-90_deg, -9_deg};
    case Thing::Firefly:
        break;
    }
    return fireflyAt(seconds);
}

double ageOf(const Note& note, double seconds) {
    return seconds >= note.start ? seconds - note.start : seconds - note.start + kLengthSeconds;
}

} // namespace periphon::demo
