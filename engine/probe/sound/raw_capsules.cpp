#include "engine/probe/sound/raw_capsules.h"

namespace periphon {
namespace {

constexpr double kTopOfBassHertz = 480;
// Capsules whose gains are 1.5 dB out stay below this. No source in ambiX gets below -6.7 dB.
constexpr double kLikeCapsuleLevel = -8;

} // namespace

CellClues cluesAboveLikeBass(const CellClues& audible) {
    const auto isAlike = [](const CellClue& clue) { return clue.capsuleLevel < kLikeCapsuleLevel; };
    const CellClues bass =
        cluesWhere(audible, [](const CellClue& clue) { return clue.cell->hertz < kTopOfBassHertz; });
    const CellClues unlike = cluesWhere(
        audible, [&](const CellClue& clue) { return clue.cell->hertz >= kTopOfBassHertz && !isAlike(clue); });
    return shareWhere(bass, isAlike) > 0.85 && weightOf(unlike) > 0.03 * weightOf(audible) ? unlike
                                                                                           : CellClues();
}

bool soundsLikeRawArray(const SignalSurvey& survey, int channels) {
    if (channels < 8 || survey.holdsOnlyTones()) {
        return false;
    }
    std::vector<double> withFirst(std::min(channels, SignalSurvey::Cell::kMostChannels));
    for (const SignalSurvey::Cell& cell : survey.cells()) {
        for (std::size_t channel = 0; cell.hertz < kTopOfBassHertz && channel < withFirst.size(); ++channel) {
            withFirst[channel] += cell.withFirst.at(channel);
        }
    }
    // One capsule in ten may be dead or badly out of true.
    const auto mostAre = [](int count, const auto& holds) {
        int fitting = 0;
        for (int channel = 0; channel < count; ++channel) {
            fitting += holds(channel) ? 1 : 0;
        }
        return fitting >= 0.9 * count;
    };
    const double bass = survey.power(0, 0, kTopOfBassHertz);
    return mostAre(static_cast<int>(withFirst.size()),
                   [&](int channel) { return withFirst[channel] > 0.55 * withFirst[0]; }) &&
           mostAre(channels, [&](int channel) {
               return std::abs(decibelsOver(survey.power(channel, 0, kTopOfBassHertz), bass)) < 4.5 &&
                      std::abs(decibelsOver(survey.power(channel), survey.power(0))) < 10;
           });
}

std::string rawArrayAdvice(int channels) {
    const std::string microphone = channels == 19   ? "a Zylia ZM-1"
                                   : channels == 32 ? "an Eigenmike em32"
                                   : channels == 64 ? "an Eigenmike em64"
                                                    : "a microphone array";
    return "These may be the raw capsules of " + microphone +
           ". If so, convert them to ambiX with its maker's software.";
}

} // namespace periphon
