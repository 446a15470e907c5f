#include "engine/decode/speaker_feeds.h"

#include "engine/base/recent_results.h"
#include "engine/base/wording.h"
#include "engine/decode/allrad.h"
#include "engine/dsp/resampler.h"
#include "engine/sphere/coverage.h"

#include <numeric>

namespace periphon {
namespace {

constexpr double kUhjHalfSeconds = 0.021; // its 90-degree shift holds down to about 50 Hz

SpeakerFeeds fromLayout(const SpeakerRig& rig, int order) {
    static RecentResults<std::pair<std::vector<Direction>, int>, ChannelMix> designs;
    std::vector<Direction> directions;
    std::vector<Vector3> units;
    for (const Speaker& speaker : rig.mains()) {
        units.push_back(directions.emplace_back(speaker.direction.value()).unitVector());
    }
    SpeakerFeeds feeds{order,
                       {*designs.get({directions, order}, [&] { return designAllRad(units, order); })}};
    for (const auto& [side, axis] : {std::pair{"behind", Vector3{-1, 0, 0}},
                                     {"in front", {1, 0, 0}},
                                     {"on the left", {0, 1, 0}},
                                     {"on the right", {0, -1, 0}}}) {
        if (std::ranges::none_of(units,
                                 [axis = axis](const Vector3& unit) { return unit.dot(axis) > 0.02; })) {
            feeds.warnings.push_back(
                {"one-sided-layout", "\"" + rig.name + "\" has no speaker " + side +
                                         ", so sound from there comes from the nearest ones."});
            break;
        }
    }
    return feeds;
}

double weightOf(SpeakerRig::Weights weights, int n, int order) {
    const auto factorial = [](int number) { return std::tgamma(number + 1); };
    switch (weights) {
    case SpeakerRig::Weights::MaxRe:
        return maxReWeight(n, order);
    case SpeakerRig::Weights::InPhase:
        return factorial(order) * factorial(order + 1) / (factorial(order + n + 1) * factorial(order - n));
    default:
        return 1;
    }
}

/// The matrix truncated to `order` and weighted, with the diffuse-field power of the full matrix.
ChannelMix lowered(const ChannelMix& whole, SpeakerRig::Weights weights, int order) {
    const auto weighted = [&](int kept) {
        ChannelMix mix{channelsOfOrder(kept), whole.outputs};
        double power = 1e-30;
        for (ChannelMix::Route route : whole.routes) {
            const int n = orderOfChannel(route.from);
            if (n <= kept && route.gain != 0) {
                route.gain *= weightOf(weights, n, kept);
                power += route.gain * route.gain / (2 * n + 1);
                mix.routes.push_back(route);
            }
        }
        return std::pair(mix, power);
    };
    auto [mix, power] = weighted(order);
    const double gain = weights == SpeakerRig::Weights::None
                            ? 1
                            : std::sqrt(weighted(orderOfChannel(whole.inputs - 1)).second / power);
    for (ChannelMix::Route& route : mix.routes) {
        route.gain *= gain;
    }
    return mix;
}

SpeakerFeeds fromMatrix(const SpeakerRig& rig, int order) {
    const int own = orderOfChannel(rig.matrix.all.inputs - 1);
    SpeakerFeeds feeds{std::min(order, own), rig.matrix};
    feeds.matrix.all = lowered(rig.matrix.all, rig.weights, feeds.order);
    if (rig.matrix.low) {
        feeds.matrix.low = lowered(*rig.matrix.low, rig.weights, feeds.order);
    }
    if (order > 0 && order < own && rig.weights == SpeakerRig::Weights::None) {
        feeds.warnings.push_back({"preset-order", "\"" + rig.name + "\" is made for " + ordinal(own) +
                                                      " order, and is not at its best with " +
                                                      ordinal(order) + "."});
    }
    return feeds;
}

/// S = 0.9397 W + 0.2624 X and D = j(-0.3420 W + 0.7211 X) + 0.9269 Y; the sides are (S + D) / 2 and (S - D)
/// / 2.
SpeakerFeeds uhj(int order, int sampleRate) {
    const auto half = static_cast<int>(kUhjHalfSeconds * sampleRate);
    SpeakerFeeds feeds{std::min(order, 1)};
    for (const double side : {0.5, -0.5}) {
        AudioBuffer& filters = feeds.filters.emplace_back(4, 2 * half + 1);
        filters.channel(0)[half] = 0.5F * 0.9396926F;
        filters.channel(1)[half] = static_cast<float>(side * 0.9269485);
        filters.channel(3)[half] = 0.5F * 0.2624413F;
        for (int tap = 1 - half / 2 * 2; tap < half; tap += 2) {
            const double window = std::pow(std::cos(std::numbers::pi / 2 * tap / half), 2);
            const double lead = side * window * -2 / (std::numbers::pi * tap);
            filters.channel(0)[half + tap] = static_cast<float>(-0.3420201 * lead);
            filters.channel(3)[half + tap] = static_cast<float>(0.7210515 * lead);
        }
    }
    return feeds;
}

/// Whether the samples, cut into filters of `taps`, all peak in one short range. That shows the true filter
/// length.
bool peaksOnceEvery(int taps, const AudioBuffer& samples) {
    std::vector<double> energy(taps);
    for (int channel = 0; channel < samples.channels(); ++channel) {
        for (int frame = 0; frame < samples.frames(); ++frame) {
            energy[frame % taps] += std::pow(samples.channel(channel)[frame], 2);
        }
    }
    const auto peak = std::ranges::max_element(energy) - energy.begin();
    const auto stretch = std::span(energy)
                             .first(std::min<std::ptrdiff_t>(taps, peak + taps / 5 + 1))
                             .subspan(std::max<std::ptrdiff_t>(0, peak - taps / 10));
    return std::accumulate(stretch.begin(), stretch.end(), 0.0) >
           0.97 * std::accumulate(energy.begin(), energy.end(), 0.0);
}

int guessFilterOrder(const SpeakerRig& rig, int fieldOrder) {
    const int frames = rig.filters.samples.frames();
    std::vector<int> possible;
    for (int order = 1; order <= kMaxOrder; ++order) {
        if (frames % channelsOfOrder(order) == 0) {
            if (peaksOnceEvery(frames / channelsOfOrder(order), rig.filters.samples)) {
                return order;
            }
            possible.push_back(order);
        }
    }
    return possible.empty()
               ? 1
               : std::ranges::min(possible, {}, [&](int order) { return std::abs(order - fieldOrder); });
}

SpeakerFeeds fromFilters(const SpeakerRig& rig, int order, int sampleRate, std::optional<int> filterOrder) {
    const AudioBuffer& samples = rig.filters.samples;
    const int own = filterOrder ? *filterOrder : guessFilterOrder(rig, order);
    const int inputs = channelsOfOrder(own);
    const int taps = samples.frames() / inputs;
    if (taps * inputs != samples.frames()) {
        throw InputError("\"" + rig.name + "\" has " + std::to_string(samples.frames()) +
                         " samples a channel, which cannot be " +
                         (filterOrder ? std::to_string(inputs) : "4, 9, 16 ... 64") +
                         " filters of one length.");
    }
    SpeakerFeeds feeds{std::min(order, own)};
    for (int output = 0; output < samples.channels(); ++output) {
        feeds.filters.push_back(resampleFilters({samples.channel(output).data(), inputs, taps, taps},
                                                rig.filters.sampleRate, sampleRate));
    }
    if (!filterOrder) {
        feeds.warnings.push_back(
            {"guessed-inputs", "\"" + rig.name + "\" does not say its order; it is taken as " +
                                   std::to_string(inputs) + " filters of " + std::to_string(taps) +
                                   " samples for each output. --matrix-order sets another."});
    }
    return feeds;
}

} // namespace

SpeakerFeeds designFeeds(const SpeakerRig& rig, int order, int sampleRate, std::optional<int> filterOrder) {
    switch (rig.kind) {
    case SpeakerRig::Kind::Layout:
        return fromLayout(rig, order);
    case SpeakerRig::Kind::Matrix:
        return fromMatrix(rig, order);
    case SpeakerRig::Kind::Uhj:
        return uhj(order, sampleRate);
    default:
        return fromFilters(rig, order, sampleRate, filterOrder);
    }
}

} // namespace periphon
