// From wherever sound comes, the three first-order channels together have the power of W in ambiX, twice
// that in FuMa, and three times in N3D.
#include "engine/probe/sound/signal_clues.h"

#include "engine/sphere/harmonics.h"

#include <cmath>
#include <map>
#include <numeric>

namespace periphon {
namespace {

// Microphones keep their patterns in this band.
constexpr double kLowHertz = 100;
constexpr double kHighHertz = 5000;

bool isFaint(const SignalSurvey& survey, int channel) {
    return survey.power(channel) < 0.03 * survey.power(0);
}

/// The capsules of one microphone hear much the same, but not exactly the same, as one panned source gives.
bool soundsLikeCapsules(const SignalSurvey& survey) {
    double least = 1;
    for (int a = 0; a < 4; ++a) {
        for (int b = 0; b < a; ++b) {
            least = std::min(least, survey.correlation(a, b));
        }
    }
    const std::array powers{survey.power(0), survey.power(1), survey.power(2), survey.power(3)};
    return survey.channels() == 4 && least > 0.3 && least < 0.9 &&
           std::ranges::max(powers) < 2 * std::ranges::min(powers);
}

/// A few sources on one side may give capsules the ratio of ambiX, and unequal levels. Their sums and
/// differences then have that ratio more nearly still.
bool fitsBetterAsCapsules(const SignalSurvey& survey) {
    if (survey.channels() != 4 || survey.isLineUp()) {
        return false;
    }
    double own = 0;
    double sum = 0;
    for (int a = 0; a < 4; ++a) {
        own += survey.power(a);
        for (int b = 0; b < 4; ++b) {
            const double correlation = a == b ? 1 : survey.correlation(a, b);
            if (!(correlation > 0)) {
                return false;
            }
            sum += correlation * std::sqrt(survey.power(a) * survey.power(b));
        }
    }
    const double misfit = std::abs(3 * (4 * own - sum) / sum - 1);
    return misfit < 0.1 && 2 * misfit + 0.01 < std::abs(own / survey.power(0) - 2);
}

} // namespace

bool hasSilentFumaHeight(const SignalSurvey& survey) {
    return survey.channels() >= 4 && !survey.isLineUp() && survey.power(3) < 1e-4 * survey.power(0) &&
           std::min(survey.power(1), survey.power(2)) > 1e-2 * survey.power(0);
}

double misfitOfLevels(const SignalSurvey& survey, const ChannelInterpretation& interpretation,
                      const std::vector<int>& places) {
    const auto channels = static_cast<int>(places.size());
    std::array<double, kMaxOrder + 1> powers{};
    std::array<int, kMaxOrder + 1> counts{};
    for (const ChannelMix::Route& route : toAmbix(interpretation, channels).routes) {
        if (route.from < interpretation.fieldChannels(channels)) {
            powers.at(orderOfChannel(route.to)) += route.gain * route.gain * survey.power(places[route.from]);
            ++counts.at(orderOfChannel(route.to));
        }
    }
    double worst = powers[0] > 0 && !survey.isLineUp() ? 0 : 1;
    for (int order = 1; order <= kMaxOrder && counts.at(order) > 0 && worst < 1; ++order) {
        // An order that lacks channels has less, by as much as the sound is off the horizon.
        const double ratio = powers.at(order) / powers[0];
        const double least = counts.at(order) == 2 * order + 1 ? 1 : 0.25;
        worst = std::max({worst, 1 - 1 / std::max(ratio, 1.0), 1 - ratio / least});
    }
    return worst;
}

bool soundsLikeField(const SignalSurvey& survey, const ChannelInterpretation& interpretation, int channels) {
    std::vector<int> places(channels);
    std::iota(places.begin(), places.end(), 0);
    // Left and right alone have the levels of a first-order field, too.
    const bool hasDepth = channels < 4 || survey.power(2) + survey.power(3) > 0.1 * survey.power(0);
    return hasDepth && misfitOfLevels(survey, interpretation, places) < 0.2;
}

std::optional<SoundFormat> formatByLevels(const SignalSurvey& survey) {
    const std::optional<SoundFormat> byRatio = normalisationByLevels(survey);
    // The W of real recordings may be too strong for the ratio to tell.
    if (hasSilentFumaHeight(survey)) {
        return SoundFormat::Fuma;
    }
    const bool isOfCapsules = (byRatio && byRatio != SoundFormat::Ambix && soundsLikeCapsules(survey)) ||
                              fitsBetterAsCapsules(survey);
    return isOfCapsules ? SoundFormat::AFormat : byRatio;
}

std::optional<SoundFormat> normalisationByLevels(const SignalSurvey& survey) {
    if (survey.channels() < 4 || survey.isLineUp() || survey.power(0) == 0) {
        return std::nullopt;
    }
    const bool hasMiddle = survey.power(0, kLowHertz, kHighHertz) > 0.01 * survey.power(0);
    const auto power = [&](int channel) {
        return hasMiddle ? survey.power(channel, kLowHertz, kHighHertz) : survey.power(channel);
    };
    const double ratio = (power(1) + power(2) + power(3)) / power(0);
    if (ratio < 0.7 || ratio > 4.5 || (ratio > 1.3 && ratio < 1.55)) {
        return std::nullopt;
    }
    if (ratio <= 1.3) {
        return SoundFormat::Ambix;
    }
    return ratio < 2.45 ? SoundFormat::Fuma : SoundFormat::N3d;
}

bool soundsLikeSurround(const SignalSurvey& survey, bool codesAnLfe) {
    const bool hasBass =
        isLowPassed(survey, 3) || (codesAnLfe && fourthLacksTreble(survey) && !isDead(survey, 3));
    if (survey.isLineUp() || (!hasBass && !isDead(survey, 3))) {
        return hasBass && !isFaint(survey, 3);
    }
    // Right and centre may outweigh left, but in ambiX and TBE two directions never outweigh W. Bass alone
    // in the fourth channel is a strong sign, unless the codec would have made it so anyway.
    const double limit = hasBass && !codesAnLfe ? 0.8 : 1.2;
    const double others = survey.power(1) + survey.power(2);
    if (others > limit * survey.power(0)) {
        return true;
    }
    // No sound is in a field without being in W.
    return isDead(survey, 0) && (hasBass || survey.channels() == 8);
}

bool isOneSteadySource(const SignalSurvey& survey, const ChannelInterpretation& interpretation,
                       int channels) {
    const int loudest =
        std::ranges::max(std::array{0, 1, 2, 3}, {}, [&](int channel) { return survey.power(channel); });
    std::map<int, double> amplitudes; // by ACN
    for (const ChannelMix::Route& route : toAmbix(interpretation, channels).routes) {
        const double correlation =
            route.from < 4 && !isDead(survey, route.from) ? survey.correlation(loudest, route.from) : 1;
        if (std::abs(correlation) < 0.99) {
            return false;
        }
        if (route.from < interpretation.fieldChannels(channels)) {
            amplitudes[route.to] +=
                route.gain * std::copysign(std::sqrt(survey.power(route.from)), correlation);
        }
    }
    std::map<int, double> powers; // by order
    for (const auto& [acn, amplitude] : amplitudes) {
        powers[orderOfChannel(acn)] += amplitude * amplitude;
    }
    // Each order has the power of W. In a mixed-order format, a higher order may have less.
    const bool isMixedOrder = !orderWithChannels(interpretation.fieldChannels(channels));
    return std::ranges::all_of(powers, [&](const auto& order) {
        const double excess = order.second - powers.at(0);
        return (isMixedOrder && order.first > 1 ? excess : std::abs(excess)) < 0.02 * powers.at(0);
    });
}

bool isDead(const SignalSurvey& survey, int channel) {
    double loudest = 0;
    for (int other = 0; other < survey.channels(); ++other) {
        loudest = std::max(loudest, survey.power(other));
    }
    return survey.power(channel) < 1e-6 * loudest;
}

bool lostItsFourthChannel(const SignalSurvey& survey, const TrackInfo& track) {
    // Some encoders spare the slot, so the signal must show it too.
    return track.codesAnLfe && !track.unpacking && (fourthLacksTreble(survey) || isLowPassed(survey, 3));
}

bool fourthLacksTreble(const SignalSurvey& survey) {
    return survey.power(3, 400) <
           0.02 * std::max({survey.power(0, 400), survey.power(1, 400), survey.power(2, 400)});
}

bool isLowPassed(const SignalSurvey& survey, int channel) {
    const auto lacksAllAbove = [&](double hertz) {
        double share = 0;
        for (int other = 0; other < std::min(survey.channels(), 3); ++other) {
            share = isDead(survey, other) ? share
                                          : std::max(share, survey.power(other, hertz) / survey.power(other));
        }
        return share > 0.01 && survey.power(channel, hertz) < 0.02 * share * survey.power(channel);
    };
    if (isDead(survey, channel) || survey.power(channel) == 0) {
        return false;
    }
    // Line-up tones differ in pitch anyway, and only one for a subwoofer counts.
    return survey.isLineUp() && !isFaint(survey, channel) ? lacksAllAbove(160)
                                                          : lacksAllAbove(400) || lacksAllAbove(1500);
}

} // namespace periphon
