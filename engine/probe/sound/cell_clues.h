// What the cells of a survey measure, for those who judge a format by it. From wherever sound comes, the
// three first-order channels together have the power of W in ambiX, twice that in FuMa and three times in
// N3D. That ratio is called the level here, in dB.
#pragma once

#include "engine/probe/sound/signal_survey.h"
#include "engine/sphere/channel_format.h"

#include <functional>

namespace periphon {

/// What one cell of the survey says. The survey must outlive it.
struct CellClue {
    const SignalSurvey::Cell* cell = nullptr;
    double weight = 0;
    double level = 0;
    double capsuleLevel = 0; ///< the level after the matrix of A-format
    double coherence = 0;    ///< of W with the next three channels: 1 for a plane wave, at any level
    bool isInPhase = false;  ///< no two channels are of opposite sign, as no two capsules are

    /// Whether the sound comes mostly from one side.
    bool isDirected() const { return coherence > 0.45 && std::abs(level) < 15; }
    /// Whether the sound is nearly one plane wave.
    bool isDirect() const { return isDirected() && coherence > 0.75; }
    /// The unit vector of the second, third and fourth channels' covariances with the first.
    Vector3 axes() const {
        return Vector3{cell->withFirst[1], cell->withFirst[2], cell->withFirst[3]}.normalised();
    }
};
using CellClues = std::vector<CellClue>;

/// Of two powers.
double decibelsOver(double over, double under);

CellClues audibleCluesIn(const SignalSurvey& survey);
/// Those that can tell a format: in the middle band, and not the same in all four channels.
CellClues informativeCluesOf(const CellClues& audible);
double weightOf(const CellClues& clues);

template <typename Condition>
CellClues cluesWhere(CellClues clues, Condition holds) {
    std::erase_if(clues, std::not_fn(holds));
    return clues;
}

/// The share of the weight that the clues which meet a condition have; 0 if there are no clues.
template <typename Condition>
double shareWhere(const CellClues& clues, Condition holds) {
    return clues.empty() ? 0 : weightOf(cluesWhere(clues, holds)) / weightOf(clues);
}

struct Quartiles {
    double median = 0;
    double spread = 0; ///< from the first to the third
};
/// By weight. There must be a clue.
Quartiles quartilesOf(CellClues clues, double CellClue::*figure);

/// To ambiX, from those of the field's channels that a cell holds.
ChannelMix fieldMixOf(const ChannelInterpretation& interpretation, int channels);
/// How well each order of the clues, after `mix`, is that of the plane wave which their first order points
/// to: 1 if exactly, and 0 or less if not at all. Orders that the mix lacks give 0.
std::array<double, 4> planeWaveFit(const CellClues& clues, const ChannelMix& mix);
/// The same for the second order of any mixture of sources, whose products with W follow from the products
/// of X, Y and Z with each other.
double mixtureFit(const CellClues& clues, const ChannelMix& mix);
/// The logarithm of how much likelier the clues' directions are in FuMa's order of axes than in ambiX's.
/// Sources tend to lie near the horizon, and in front. Each distinct direction counts once.
double oddsOfFumaAxes(CellClues clues);

} // namespace periphon
