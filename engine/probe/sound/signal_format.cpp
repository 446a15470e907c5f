// From wherever sound comes, the three first-order channels together have the power of W in ambiX, twice that
// in FuMa and three times in N3D. That ratio is called the level here, in dB. Reverb, wind and out-of-phase
// stereo can raise it too, so it is taken where one plane wave sounds alone, if there is such a place.
#include "engine/probe/sound/signal_format.h"

#include "engine/probe/sound/signal_clues.h"
#include "engine/sphere/harmonics.h"

#include <functional>
#include <numeric>

namespace periphon {
namespace {

using Cell = SignalSurvey::Cell;
using enum FormatVerdict::Kind;
using enum SoundFormat;

constexpr double kFumaLevel = 3.01;
constexpr double kN3dLevel = 4.77;
constexpr double kHighestPlainLevel = 1.9; // of ambiX from a microphone that is out of true
constexpr double kHighestWidenedLevel = 6.6;
constexpr double kQuietestPower = 3e-9; // -85 dBFS, which is above the dither of 16 bits
constexpr double kDirectedCoherence = 0.45;
constexpr double kDirectCoherence = 0.75;

double decibelsOf(double over, double under) {
    return 10 * std::log10((std::max(over, 0.0) + 1e-20) / (std::max(under, 0.0) + 1e-20));
}

/// What one cell of the survey says.
struct Clue {
    const Cell* cell = nullptr;
    double weight = 0;
    double level = 0;
    double capsuleLevel = 0; ///< the level after the matrix of A-format
    double coherence = 0;    ///< of W with the next three channels: 1 for a plane wave, at any level
    bool isInPhase = false;  ///< no two channels are of opposite sign, as no two capsules are
};
using Clues = std::vector<Clue>;

Clue clueOf(const Cell& cell) {
    const auto& covariance = cell.covariance;
    double power = 0;
    double sum = 0;
    double along = 0;
    bool isInPhase = true;
    for (int a = 0; a < 4; ++a) {
        power += covariance.at(a).at(a);
        along += a > 0 ? std::pow(covariance[0].at(a), 2) : 0;
        for (int b = 0; b < 4; ++b) {
            sum += covariance.at(a).at(b);
            isInPhase = isInPhase && covariance.at(a).at(b) >=
                                         -0.02 * std::max(covariance.at(a).at(a), covariance.at(b).at(b));
        }
    }
    const double pressure = covariance[0][0];
    return {&cell,
            power > kQuietestPower ? std::pow(power, 0.3) : 0,
            decibelsOf(power - pressure, pressure),
            decibelsOf(3 * (4 * power - sum), sum),
            along / (pressure * (power - pressure) + 1e-40),
            isInPhase};
}

double weightOf(const Clues& clues) {
    return std::accumulate(clues.begin(), clues.end(), 0.0,
                           [](double sum, const Clue& clue) { return sum + clue.weight; });
}

template <typename Condition>
Clues cluesWhere(Clues clues, Condition holds) {
    std::erase_if(clues, std::not_fn(holds));
    return clues;
}

Clues audibleCluesIn(const SignalSurvey& survey) {
    Clues clues;
    std::ranges::transform(survey.cells(), std::back_inserter(clues), clueOf);
    // What lies 30 dB under a steady tone is the noise of its coding.
    const double floor =
        survey.holdsOnlyTones() ? 0.125 * std::ranges::max(clues, {}, &Clue::weight).weight : 0;
    return cluesWhere(clues, [floor](const Clue& clue) { return clue.weight > floor; });
}

Clues informativeCluesOf(const Clues& audible) {
    // The same signal in all four channels is a line-up tone, or the bass of capsules.
    const Clues unlike = cluesWhere(audible, [](const Clue& clue) { return clue.capsuleLevel > -25; });
    // Microphones keep their patterns in this band.
    const Clues middle = cluesWhere(
        unlike, [](const Clue& clue) { return clue.cell->hertz >= 100 && clue.cell->hertz < 5000; });
    return weightOf(middle) > 0.25 * weightOf(unlike) ? middle : unlike;
}

struct Quartiles {
    double median = 0;
    double spread = 0; ///< from the first to the third
};

Quartiles quartilesOf(Clues clues, double Clue::*figure) {
    std::ranges::sort(clues, {}, figure);
    const double total = weightOf(clues);
    const auto at = [&](double share) {
        double sum = 0;
        return (*std::ranges::find_if(
                   clues, [&](const Clue& clue) { return (sum += clue.weight) >= share * total; })).*
               figure;
    };
    return {at(0.5), at(0.75) - at(0.25)};
}

/// To ambiX, from those of the field's channels that a cell holds.
ChannelMix fieldMixOf(const ChannelInterpretation& interpretation, int channels) {
    ChannelMix mix = toAmbix(interpretation, channels);
    std::erase_if(mix.routes, [&](const ChannelMix::Route& route) {
        return route.from >= std::min(interpretation.fieldChannels(channels), Cell::kMostChannels);
    });
    return mix;
}

/// How well each order of the clues, after `mix`, is that of the plane wave which their first order points
/// to: 1 if exactly, and 0 or less if not at all. Orders that the mix lacks give 0.
std::array<double, 4> planeWaveFit(const Clues& clues, const ChannelMix& mix) {
    std::array<double, 4> errors{};
    std::array<double, 4> powers{};
    for (const Clue& clue : clues) {
        std::array<double, Cell::kMostChannels> gains{};
        for (const ChannelMix::Route& route : mix.routes) {
            gains.at(route.to) = route.gain * clue.cell->withFirst.at(route.from);
        }
        const Vector3 towards{gains[3], gains[1], gains[2]};
        if (towards.length() == 0) {
            continue;
        }
        const auto expected = harmonics(3, towards.normalised());
        for (const ChannelMix::Route& route : mix.routes) {
            const double error = gains.at(route.to) / towards.length() - expected.at(route.to);
            errors.at(orderOfChannel(route.to)) += clue.weight * error * error;
            powers.at(orderOfChannel(route.to)) += clue.weight * std::pow(expected.at(route.to), 2);
        }
    }
    std::array<double, 4> fits{};
    std::ranges::transform(errors, powers, fits.begin(),
                           [](double error, double power) { return power > 0 ? 1 - error / power : 0; });
    return fits;
}

/// The same for the second order of any mixture of sources, whose products with W follow from the products
/// of X, Y and Z with each other.
double mixtureFit(const Clues& clues, const ChannelMix& mix) {
    std::array<std::array<double, 4>, 4> products{};
    std::array<double, Cell::kMostChannels> withW{};
    for (const Clue& clue : clues) {
        const auto& covariance = clue.cell->covariance;
        const double scale =
            clue.weight / (covariance[0][0] + covariance[1][1] + covariance[2][2] + covariance[3][3]);
        for (const ChannelMix::Route& a : mix.routes) {
            withW.at(a.to) += scale * a.gain * mix.routes.front().gain * clue.cell->withFirst.at(a.from);
            for (const ChannelMix::Route& b : std::span(mix.routes).first(4)) {
                if (a.from < 4 && a.to < 4 && b.to < 4) {
                    products.at(a.to).at(b.to) += scale * a.gain * b.gain * covariance.at(a.from).at(b.from);
                }
            }
        }
    }
    const double all = products[1][1] + products[2][2] + products[3][3];
    constexpr double kRoot3 = std::numbers::sqrt3;
    const std::array expected{kRoot3 * products[3][1], kRoot3 * products[1][2],
                              (3 * products[2][2] - all) / 2, kRoot3 * products[3][2],
                              kRoot3 / 2 * (products[3][3] - products[1][1])};
    double error = 0;
    double power = 0;
    for (const ChannelMix::Route& route : mix.routes) {
        if (orderOfChannel(route.to) == 2 && all > 0 && products[0][0] > 0) {
            const double wanted = expected.at(route.to - 4) / all;
            error += std::pow(withW.at(route.to) / std::sqrt(all * products[0][0]) - wanted, 2);
            power += wanted * wanted;
        }
    }
    return power > 0.03 ? 1 - error / power : 0; // sound from all sides alike has nothing to fit
}

/// The logarithm of how much likelier the clues' directions are in FuMa's order of axes than in ambiX's.
/// Sources tend to lie near the horizon, and in front. Each distinct direction counts once.
double oddsOfFumaAxes(Clues clues) {
    const auto likelihood = [](double front, double up) {
        return 0.3 + 1.9 * std::exp(-up * up / 0.09) + 1.6 * std::exp(4 * (front - 1));
    };
    const auto axesOf = [](const Clue& clue) {
        return Vector3{clue.cell->withFirst[1], clue.cell->withFirst[2], clue.cell->withFirst[3]}
            .normalised();
    };
    const double total = weightOf(clues);
    std::ranges::sort(clues, std::greater(), &Clue::coherence);
    double odds = 0;
    while (!clues.empty()) {
        const Vector3 axes = axesOf(clues.front());
        const double before = weightOf(clues);
        std::erase_if(clues, [&](const Clue& clue) { return axesOf(clue).dot(axes) > 0.9; });
        odds += std::min(1.0, (before - weightOf(clues)) / (0.1 * total)) *
                std::log(likelihood(axes.x, axes.z) / likelihood(axes.z, axes.y));
    }
    return odds;
}

class FormatJudge {
public:
    FormatJudge(const SignalSurvey& survey, int channels, Clues clues)
        : survey_(survey), channels_(channels), usual_(usualInterpretationOf(channels).value()),
          all_(std::move(clues)),
          directed_(cluesWhere(all_,
                               [](const Clue& clue) {
                                   return clue.coherence > kDirectedCoherence && std::abs(clue.level) < 15;
                               })),
          direct_(cluesWhere(directed_, [](const Clue& clue) { return clue.coherence > kDirectCoherence; })),
          hasDirections_(shareOf(directed_) > 0.15), hasDirect_(shareOf(direct_) > 0.1),
          level_(quartilesOf(all_, &Clue::level)),
          directLevel_(hasDirect_ ? quartilesOf(direct_, &Clue::level) : level_),
          isExact_(hasDirect_ && (direct_.size() > 12 || shareOf(direct_) > 0.5) &&
                   directLevel_.spread < 0.3) {
        for (const Clue& clue : all_) {
            for (int channel = 0; channel < 4; ++channel) {
                powers_.at(channel) += clue.cell->covariance.at(channel).at(channel);
            }
        }
        totalLevel_ = decibelsOf(powers_[1] + powers_[2] + powers_[3], powers_[0]);
        fumaAxes_ = hasDirections_ ? oddsOfFumaAxes(directed_) : 0;
        if (isDiffuse() && !isOnlyWide()) { // height is usually the weakest axis of diffuse sound
            fumaAxes_ += std::clamp(decibelsOf(powers_[2], powers_[3]), -2.0, 2.0);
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
    double shareOf(const Clues& some) const { return weightOf(some) / weightOf(all_); }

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
            decibelsOf(survey_.power(1) + survey_.power(2) + survey_.power(3), survey_.power(0));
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
        const Quartiles matrixed = quartilesOf(all_, &Clue::capsuleLevel);
        const double inPhase = shareOf(cluesWhere(all_, std::mem_fn(&Clue::isInPhase)));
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
        if (usual < 0.95 && quartilesOf(all_, &Clue::capsuleLevel).median < -8) {
            return FormatVerdict{Unclear};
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
    Clues all_;
    Clues directed_; // mostly from one side
    Clues direct_;   // nearly one plane wave
    bool hasDirections_;
    bool hasDirect_;
    Quartiles level_;
    Quartiles directLevel_;
    bool isExact_; // the level hardly varies, as with panned sources
    std::array<double, 4> powers_{};
    double totalLevel_ = 0;
    double fumaAxes_ = 0; // the log odds of FuMa's order of axes against ambiX's
};

} // namespace

FormatVerdict judgeFormat(const SignalSurvey& survey, int channels) {
    const Clues audible = audibleCluesIn(survey);
    // The counts that are usually FuMa have no likely other interpretation as a field.
    if (survey.isLineUp() || audible.empty() || usualInterpretationOf(channels).value().format == Fuma) {
        return {};
    }
    Clues clues = informativeCluesOf(audible);
    const FormatVerdict verdict =
        clues.empty() ? FormatVerdict{Unclear} : FormatJudge(survey, channels, std::move(clues)).verdict();
    // One steady tone in some channels, or in one after another, is a line-up too.
    return survey.holdsOnlyTones() && verdict.kind == Unclear ? FormatVerdict() : verdict;
}

} // namespace periphon
