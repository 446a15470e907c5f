#include "engine/probe/sound/cell_clues.h"

#include "engine/sphere/harmonics.h"

#include <numeric>

namespace periphon {
namespace {

using Cell = SignalSurvey::Cell;

constexpr double kQuietestPower = 3e-9; // -85 dBFS, which is above the dither of 16 bits

CellClue clueOf(const Cell& cell) {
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
            decibelsOver(power - pressure, pressure),
            decibelsOver(3 * (4 * power - sum), sum),
            along / (pressure * (power - pressure) + 1e-40),
            isInPhase};
}

} // namespace

double decibelsOver(double over, double under) {
    return 10 * std::log10((std::max(over, 0.0) + 1e-20) / (std::max(under, 0.0) + 1e-20));
}

double weightOf(const CellClues& clues) {
    return std::accumulate(clues.begin(), clues.end(), 0.0,
                           [](double sum, const CellClue& clue) { return sum + clue.weight; });
}

CellClues audibleCluesIn(const SignalSurvey& survey) {
    CellClues clues;
    std::ranges::transform(survey.cells(), std::back_inserter(clues), clueOf);
    // What lies 30 dB under a steady tone is the noise of its coding.
    const double floor =
        survey.holdsOnlyTones() ? 0.125 * std::ranges::max(clues, {}, &CellClue::weight).weight : 0;
    return cluesWhere(clues, [floor](const CellClue& clue) { return clue.weight > floor; });
}

CellClues informativeCluesOf(const CellClues& audible) {
    // The same signal in all four channels is a line-up tone, or the bass of capsules.
    const CellClues unlike =
        cluesWhere(audible, [](const CellClue& clue) { return clue.capsuleLevel > -25; });
    // Microphones keep their patterns in this band.
    const CellClues middle = cluesWhere(
        unlike, [](const CellClue& clue) { return clue.cell->hertz >= 100 && clue.cell->hertz < 5000; });
    return weightOf(middle) > 0.25 * weightOf(unlike) ? middle : unlike;
}

Quartiles quartilesOf(CellClues clues, double CellClue::*figure) {
    std::ranges::sort(clues, {}, figure);
    const double total = weightOf(clues);
    const auto at = [&](double share) {
        double sum = 0;
        return (*std::ranges::find_if(
                   clues, [&](const CellClue& clue) { return (sum += clue.weight) >= share * total; })).*
               figure;
    };
    return {at(0.5), at(0.75) - at(0.25)};
}

ChannelMix fieldMixOf(const ChannelInterpretation& interpretation, int channels) {
    ChannelMix mix = toAmbix(interpretation, channels);
    std::erase_if(mix.routes, [&](const ChannelMix::Route& route) {
        return route.from >= std::min(interpretation.fieldChannels(channels), Cell::kMostChannels);
    });
    return mix;
}

std::array<double, 4> planeWaveFit(const CellClues& clues, const ChannelMix& mix) {
    std::array<double, 4> errors{};
    std::array<double, 4> powers{};
    for (const CellClue& clue : clues) {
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

double mixtureFit(const CellClues& clues, const ChannelMix& mix) {
    std::array<std::array<double, 4>, 4> products{};
    std::array<double, Cell::kMostChannels> withW{};
    for (const CellClue& clue : clues) {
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

double oddsOfFumaAxes(CellClues clues) {
    const auto likelihood = [](double front, double up) {
        return 0.3 + 1.9 * std::exp(-up * up / 0.09) + 1.6 * std::exp(4 * (front - 1));
    };
    const double total = weightOf(clues);
    std::ranges::sort(clues, std::greater(), &CellClue::coherence);
    double odds = 0;
    while (!clues.empty()) {
        const Vector3 axes = clues.front().axes();
        const double before = weightOf(clues);
        std::erase_if(clues, [&](const CellClue& clue) { return clue.axes().dot(axes) > 0.9; });
        odds += std::min(1.0, (before - weightOf(clues)) / (0.1 * total)) *
                std::log(likelihood(axes.x, axes.z) / likelihood(axes.z, axes.y));
    }
    return odds;
}

} // namespace periphon
