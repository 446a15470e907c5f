// Reverb, wind and out-of-phase stereo can raise the level of cell_clues.h as another format does, so it is
// taken where one plane wave sounds alone, if there is such a place.
#include "engine/probe/sound/signal_format.h"

#include "engine/probe/sound/cell_clues.h"
#include "engine/probe/sound/raw_capsules.h"
#include "engine/probe/sound/signal_clues.h"

namespace periphon {
namespace {

using enum FormatVerdict::Kind;
using enum SoundFormat;

constexpr double kFumaLevel = 3.01;
constexpr double kN3dLevel = 4.77;
constexpr double kHighestPlainLevel = 1.9; // of ambiX from a microphone that is out of true
constexpr double kHighestWidenedLevel = 6.6;

class FormatJudge {
public:
    FormatJudge(const SignalSurvey& survey, int channels, CellClues clues)
        : survey_(survey), channels_(channels), usual_(usualInterpretationOf(channels).value()),
          all_(std::move(clues)), directed_(cluesWhere(all_, std::mem_fn(&CellClue::isDirected))),
          direct_(cluesWhere(all_, std::mem_fn(&CellClue::isDirect))),
          hasDirections_(shareOf(directed_) > 0.15), hasDirect_(shareOf(direct_) > 0.1),
          level_(quartilesOf(all_, &CellClue::level)),
          directLevel_(hasDirect_ ? quartilesOf(direct_, &CellClue::level) : level_),
          isExact_(hasDirect_ && (direct_.size() > 12 || shareOf(direct_) > 0.5) &&
                   directLevel_.spread < 0.3) {
        for (const CellClue& clue : all_) {
            for (int channel = 0; channel < 4; ++channel) {
                powers_.at(channel) += clue.cell->covariance.at(channel).at(channel);
            }
        }
        totalLevel_ = decibelsOver(powers_[1] + powers_[2] + powers_[3], powers_[0]);
        fumaAxes_ = hasDirections_ ? oddsOfFumaAxes(directed_) : 0;
        if (isDiffuse() && !isOnlyWide()) { // height is usually the weakest axis of diffuse sound
            fumaAxes_ += std::clamp(decibelsOver(powers_[2], powers_[3]), -2.0, 2.0);
        }
    }

    FormatVerdict verdict() const {
        if (usual_.format == Speakers) {
            return fitOf({Fuma}, 0) > 0.97 && fitOf({Fuma}, 2) > 0.9 ? says(Clear, Fuma) : FormatVerdict();
        }
        if (const std::optional<FormatVerdict> capsules = asCapsules()) {
            return *capsules;
        }
        if (const std::optional<FormatVerdict> higher = bySecondOrder()) {
            return *higher;
        }
        if (usual_.format == Ambix && hasSilentFumaHeight(survey_) && lowestLevel() < 4) {
            return withSilentFourthChannel();
        }
        if (lowestLevel() < kHighestPlainLevel) {
            return lowestLevel() > 1.2 && fumaAxes_ > 4 ? says(Unclear, Fuma) : FormatVerdict();
        }
        return byLevel();
    }

private:
    double shareOf(const CellClues& some) const { return weightOf(some) / weightOf(all_); }

    /// A microphone's level differs from band to band, and a room's from note to note. So unless the level is
    /// exact, each of three measures may be the true one.
    std::vector<double> levels() const {
        return isExact_ ? std::vector{directLevel_.median}
                        : std::vector{directLevel_.median, level_.median, totalLevel_};
    }
    double lowestLevel() const { return std::ranges::min(levels()); }
    double distanceFrom(double level) const {
        return std::abs(
            level - std::ranges::min(levels(), {}, [level](double each) { return std::abs(each - level); }));
    }
    bool isAt(double level) const {
        return distanceFrom(level) < (isExact_ ? 0.04 + directLevel_.spread / 3 : 0.3);
    }

    bool isPreciselyAt(double level) const {
        if (isExact_
                ? isAt(level)
                : hasDirect_ && directLevel_.spread < 1.5 && std::abs(directLevel_.median - level) < 0.1) {
            return true;
        }
        // A short sound gives few clues, so their mean strays further.
        const double tolerance = std::max(0.25, 4.2 / std::sqrt(all_.size()));
        const double inAllBands =
            decibelsOver(survey_.power(1) + survey_.power(2) + survey_.power(3), survey_.power(0));
        return directLevel_.spread > 0.2 && level_.spread < 2.7 &&
               std::abs(level_.median - level) < 1.5 * tolerance &&
               std::min(std::abs(totalLevel_ - level), 2 * std::abs(inAllBands - level)) < tolerance;
    }

    /// The least and the greatest between any two of the first four channels.
    std::pair<double, double> correlations() const {
        std::vector<double> all;
        for (int a = 0; a < 4; ++a) {
            for (int b = 0; b < a; ++b) {
                all.push_back(survey_.correlation(a, b));
            }
        }
        return {std::ranges::min(all), std::ranges::max(all)};
    }
    bool isDiffuse() const {
        const auto [least, greatest] = correlations();
        return !hasDirections_ && least > -0.3 && greatest < 0.3;
    }
    /// Whether the sound is diffuse, and weakest in the channel that is height in ambiX and N3D.
    bool hasWeakAmbixHeight() const {
        const auto [weaker, stronger] = std::minmax(powers_[1], powers_[3]);
        return isDiffuse() && powers_[2] < 0.78 * weaker && stronger < 1.35 * weaker;
    }

    /// Whether only left and right are too strong, as after a stereo widener.
    bool isOnlyWide() const { return powers_[2] + powers_[3] < 0.9 * powers_[0] && powers_[1] > powers_[0]; }

    /// Speaker feeds of one level are like diffuse N3D, but for its weaker height. Left and right are the
    /// most alike of them.
    bool couldBeFeeds() const {
        const auto [least, greatest] = correlations();
        return least > -0.12 && !hasDirections_ && !hasWeakAmbixHeight() &&
               (isDiffuse() || greatest == survey_.correlation(0, 1));
    }

    double fitOf(const ChannelInterpretation& wanted, int order) const {
        const std::optional<ChannelInterpretation> interpretation = fitted(wanted, channels_);
        if (!interpretation) {
            return 0;
        }
        const ChannelMix mix = fieldMixOf(*interpretation, channels_);
        return hasDirect_ ? planeWaveFit(direct_, mix).at(order) : order == 2 ? mixtureFit(all_, mix) : 0;
    }

    FormatVerdict says(FormatVerdict::Kind kind, SoundFormat format) const {
        // The last two of 6 or 11 channels of FuMa are a head-locked pair, unless they fit the field.
        const std::optional<ChannelInterpretation> whole = fitted({format}, channels_);
        const bool isWhole =
            format == Fuma && whole && fitOf(*whole, orderOf(*whole, channels_).value()) > 0.6;
        if (const std::optional<ChannelInterpretation> other =
                isWhole ? whole : fitted({format, usual_.withPair}, channels_)) {
            return {kind, other};
        }
        return {kind == Doubtful ? Fits : Unclear}; // that format has no such count of channels
    }

    std::optional<FormatVerdict> asCapsules() const {
        const Quartiles matrixed = quartilesOf(all_, &CellClue::capsuleLevel);
        const double inPhase = shareOf(cluesWhere(all_, std::mem_fn(&CellClue::isInPhase)));
        // Real capsules are wider than cardioids, which lowers their level.
        if (channels_ != 4 || matrixed.median < -8 || matrixed.median > 2.5 || inPhase < 0.65) {
            return std::nullopt;
        }
        // Sources in front, left and above make the channels of any field agree in sign too.
        if (isExact_ && (isAt(0) || isAt(kFumaLevel) || isAt(kN3dLevel))) {
            return std::nullopt;
        }
        const double misfit = std::abs(matrixed.median);
        const bool isSteadier = misfit < 0.5 && 1.5 * matrixed.spread < level_.spread &&
                                (inPhase > 0.9 || level_.median > kHighestPlainLevel);
        // The further the level is from ambiX's, the less exact the fit need be.
        if (isSteadier ||
            (inPhase > 0.9 && misfit < std::min(0.25, 0.15 * std::pow(level_.median, 2) - 0.02))) {
            return says(Clear, AFormat);
        }
        if (level_.median < kHighestPlainLevel) {
            return misfit < 0.3 && std::abs(level_.median) > 0.5 ? std::optional(says(Doubtful, AFormat))
                                                                 : std::nullopt;
        }
        if (level_.median > kHighestWidenedLevel) {
            return says(Clear, AFormat);
        }
        if (isExact_ || (inPhase < 0.9 && 2 * level_.spread < matrixed.spread)) {
            return std::nullopt;
        }
        return says(misfit < 0.5 || level_.spread > (level_.median > 4 ? 1.2 : 3) ? Clear : Unclear, AFormat);
    }

    /// The second order of a plane wave follows from its first, in a way that differs between the formats.
    std::optional<FormatVerdict> bySecondOrder() const {
        if (usual_.fieldChannels(channels_) < 8) {
            return std::nullopt;
        }
        const double usual = std::max(fitOf(usual_, 2), fitOf({N3d}, 2));
        const double fuma = fitOf({Fuma}, 2);
        if (fuma > 0.6 && usual < fuma - 0.5) {
            return says(Clear, Fuma);
        }
        if (usual < 0.4 || fuma > usual - 0.4 || lowestLevel() > kHighestWidenedLevel) {
            return std::nullopt;
        }
        if (usual_.format != Ambix || lowestLevel() < kHighestPlainLevel) {
            return FormatVerdict();
        }
        // The capsules of a large array are so alike that they seem to be one source in N3D.
        if (usual < 0.95 && quartilesOf(all_, &CellClue::capsuleLevel).median < -8) {
            return FormatVerdict{.kind = Unclear, .isRawArray = true};
        }
        const bool isN3d = isPreciselyAt(kN3dLevel) || isAt(kN3dLevel) ||
                           (!isExact_ && distanceFrom(kN3dLevel) < 0.7 && !isOnlyWide());
        return says(isN3d ? Clear : Doubtful, N3d);
    }

    /// A silent fourth channel means FuMa with no height, whose W may be too strong for the level to show it,
    /// or ambiX with nothing in front or behind.
    FormatVerdict withSilentFourthChannel() const {
        if (lowestLevel() > kHighestPlainLevel || fumaAxes_ > 4) {
            return says(Clear, Fuma);
        }
        const bool areSeparateSources =
            std::abs(totalLevel_) < 0.3 && std::abs(survey_.correlation(1, 2)) < 0.9;
        if (isExact_ || areSeparateSources) {
            return says(Doubtful, Fuma);
        }
        return says(totalLevel_ < -1 ? Unclear : Clear, Fuma); // a lost channel lowers the level
    }

    /// For a level that plain ambiX does not have. Doubtful stands for a widened mix.
    FormatVerdict byLevel() const {
        if (lowestLevel() > kHighestWidenedLevel) {
            return {isOnlyWide() && hasDirect_ ? Fits : Unclear};
        }
        if (isOnlyWide() && fumaAxes_ < 1.5 && !hasDirections_ && !isPreciselyAt(kFumaLevel) &&
            !isPreciselyAt(kN3dLevel)) {
            return says(Doubtful, totalLevel_ < 4 ? Fuma : N3d);
        }
        if (isPreciselyAt(kFumaLevel)) {
            const double height = powers_[2] / std::min(powers_[1], powers_[3]); // as ambiX has it
            const bool hasAmbixAxes =
                fumaAxes_ < -5 || hasWeakAmbixHeight() || (fumaAxes_ < -2 && height < 0.15);
            return says(height < 0.02 && powers_[3] > 0.1 * powers_[0] && fumaAxes_ < -0.5 ? Doubtful
                        : hasAmbixAxes                                                     ? Unclear
                                                                                           : Clear,
                        Fuma);
        }
        if (fumaAxes_ > 1.5 && !isExact_ && distanceFrom(kFumaLevel) < (fumaAxes_ > 4 ? 1 : 0.5)) {
            return says(Clear, Fuma);
        }
        if (isPreciselyAt(kN3dLevel) ||
            (isAt(kN3dLevel) && level_.median > 4.3 && fumaAxes_ < (isAt(kFumaLevel) ? -1 : 1.5))) {
            return says(couldBeFeeds() ? Unclear : Clear, N3d);
        }
        if (isAt(kFumaLevel)) {
            return says(fumaAxes_ < -2 || hasWeakAmbixHeight() ? Doubtful : Unclear, Fuma);
        }
        const bool isFumaLikelier = fumaAxes_ > 1.5 || (lowestLevel() < (fumaAxes_ < -1 ? 3.3 : 3.9));
        const SoundFormat likeliest = isFumaLikelier ? Fuma : N3d;
        const bool isWidened =
            isExact_ ? fumaAxes_ < 4
                     : (isOnlyWide() && fumaAxes_ < 1.5) || (fumaAxes_ < -1 && lowestLevel() < 4);
        return says(isWidened ? Doubtful : Unclear, likeliest);
    }

    const SignalSurvey& survey_;
    int channels_;
    ChannelInterpretation usual_;
    CellClues all_;
    CellClues directed_; // mostly from one side
    CellClues direct_;   // nearly one plane wave
    bool hasDirections_;
    bool hasDirect_;
    Quartiles level_;
    Quartiles directLevel_;
    bool isExact_; // the level hardly varies, as with panned sources
    std::array<double, 4> powers_{};
    double totalLevel_ = 0;
    double fumaAxes_ = 0; // the log odds of FuMa's order of axes against ambiX's
};

/// Four channels that are alike in the bass are capsules, unless the treble clearly shows a field.
std::optional<FormatVerdict> verdictAboveLikeBass(const SignalSurvey& survey, const CellClues& audible) {
    const CellClues treble = cluesAboveLikeBass(audible);
    if (treble.empty()) {
        return std::nullopt;
    }
    const FormatVerdict verdict = FormatJudge(survey, 4, treble).verdict();
    const ChannelInterpretation capsules{AFormat};
    if (verdict.other == capsules) {
        return verdict;
    }
    // No two capsules hear one wave with opposite signs.
    const bool isField =
        shareWhere(treble, [](const CellClue& clue) { return clue.isDirected() && !clue.isInPhase; }) > 0.35;
    return isField && verdict.kind != Unclear ? std::nullopt
                                              : std::optional(FormatVerdict{Unclear, capsules});
}

} // namespace

FormatVerdict judgeFormat(const SignalSurvey& survey, int channels) {
    const CellClues audible = audibleCluesIn(survey);
    // The counts that are usually FuMa have no likely other interpretation as a field.
    if (survey.isLineUp() || audible.empty() || usualInterpretationOf(channels).value().format == Fuma) {
        return {};
    }
    if (soundsLikeRawArray(survey, channels)) {
        return {.kind = Unclear, .isRawArray = true};
    }
    CellClues clues = informativeCluesOf(audible);
    FormatVerdict verdict =
        clues.empty() ? FormatVerdict{Unclear} : FormatJudge(survey, channels, std::move(clues)).verdict();
    if (channels == 4 && verdict.other != ChannelInterpretation{AFormat}) {
        verdict = verdictAboveLikeBass(survey, audible).value_or(verdict);
    }
    // One steady tone in some channels, or in one after another, is a line-up too.
    return survey.holdsOnlyTones() && verdict.kind == Unclear ? FormatVerdict() : verdict;
}

} // namespace periphon
