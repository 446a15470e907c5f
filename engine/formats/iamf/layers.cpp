#include "engine/formats/iamf/layers.h"

#include "engine/dsp/levels.h"

#include <valarray>

namespace periphon::iamf {
namespace {

/// The specification's names. Of a pair, only the left channel is listed; the right has the next number.
enum Speaker {
    L2 = 0,
    L3 = 2,
    L5 = 4,
    Ls = 6,
    Lss = 8,
    Lrs = 10,
    Ltf3 = 12,
    Ltf2 = 14,
    Ltf4 = 16,
    Ltb = 18,
    Wide = 20,
    TopSide = 22,
    Centre = 24,
    Lfe,
    Mono,
    SpeakerCount
};

struct Speakers {
    std::vector<Speaker> pairs;
    std::vector<Speaker> singles;
    int round = 0; ///< how many stand round the listener, and above; only of layouts that can be layered
    int above = 0;

    std::vector<int> asCoded() const {
        std::vector<int> channels;
        for (const Speaker left : pairs) {
            channels.insert(channels.end(), {left, left + 1});
        }
        channels.insert(channels.end(), singles.begin(), singles.end());
        return channels;
    }
    std::vector<int> asPlayed() const {
        std::vector<int> channels = asCoded();
        std::rotate(channels.begin() + (pairs.empty() ? 0 : 2), channels.end() - std::ssize(singles),
                    channels.end());
        return channels;
    }
};

/// None for a layout that is not known.
Speakers speakersIn(int layout) {
    const std::vector both{Centre, Lfe};
    static const std::vector<Speakers> layered{{{}, {Mono}, 1},
                                               {{L2}, {}, 2},
                                               {{L5, Ls}, both, 5},
                                               {{L5, Ls, Ltf2}, both, 5, 2},
                                               {{L5, Ls, Ltf4, Ltb}, both, 5, 4},
                                               {{L5, Lss, Lrs}, both, 7},
                                               {{L5, Lss, Lrs, Ltf2}, both, 7, 2},
                                               {{L5, Lss, Lrs, Ltf4, Ltb}, both, 7, 4},
                                               {{L3, Ltf3}, both, 3, 2},
                                               {{L2}}};
    static const std::vector<Speakers> expanded{{{}, {Lfe}},
                                                {{Ls}},
                                                {{Lss}},
                                                {{Lrs}},
                                                {{Ltf4}},
                                                {{Ltb}},
                                                {{Ltf4, Ltb}},
                                                {{L5}, {Centre}},
                                                {{L5, Wide, Lss, Lrs, Ltf4, TopSide, Ltb}, both},
                                                {{Wide}},
                                                {{Lss}},
                                                {{TopSide}},
                                                {{Ltf4, TopSide, Ltb}}};
    const int place = layout - Layer::kFirstExpanded;
    return layout < std::ssize(layered)                 ? layered[layout]
           : place >= 0 && place < std::ssize(expanded) ? expanded[place]
                                                        : Speakers();
}

/// What a layer must send, given the one below it.
Speakers newIn(const Speakers& upper, const Speakers& lower) {
    const auto reaches = [&](int round) { return lower.round < round && round <= upper.round; };
    const auto when = [](bool holds, std::vector<Speaker>& list, std::initializer_list<Speaker> more) {
        list.insert(list.end(), more.begin(), holds ? more.end() : more.begin());
    };
    Speakers sent;
    when(reaches(5), sent.pairs, {L5});
    when(reaches(7), sent.pairs, {Lss});
    when(lower.above == 0 && upper.above == 2, sent.pairs, {upper.round == 3 ? Ltf3 : Ltf2});
    when(lower.above < 4 && upper.above == 4, sent.pairs, {Ltf4});
    when(lower.above == 0 && upper.above == 4, sent.pairs, {Ltb});
    when(reaches(3), sent.singles, {Centre, Lfe});
    when(reaches(2), sent.singles, {L2});
    return sent;
}

std::vector<int> sentIn(const std::vector<Layer>& layers, std::size_t index) {
    const Speakers own = speakersIn(layers[index].layout);
    return (index == 0 ? own : newIn(own, speakersIn(layers[index - 1].layout))).asCoded();
}

/// From the high bit: left, right, the surrounds and the top fronts.
bool isFlagged(int flags, int channel) {
    const int side = channel < Centre ? channel % 2 : 0;
    const int left = channel - side;
    const int pair = left == Mono || left == L2 || left == L3 ? 0
                     : left == Ls                             ? 1
                     : left == Ltf2 || left == Ltf3           ? 2
                                                              : -1;
    return pair >= 0 && (flags >> (5 - 2 * pair - side) & 1) != 0;
}

/// Each speaker's signal, as gains of the decoded channels; empty until it is known.
using Signals = std::array<std::valarray<double>, SpeakerCount>;

void undoDownmix(Signals& signals, Demixing demixing) {
    constexpr std::array<std::array<double, 4>, 4> kModes{
        {{1, 1, 0.707, 0.707}, {0.707, 0.707, 0.707, 0.707}, {1, 0.866, 0.866, 0.866}, {1, 1, 0.707, 0.707}}};
    constexpr std::array kWeights{0.0,    0.0179, 0.0391, 0.0658, 0.1038, 0.25,
                                  0.3962, 0.4342, 0.4609, 0.4821, 0.5};
    const auto [alpha, beta, gamma, delta] = kModes.at(demixing.mode % 4);
    const auto derive = [&](int wanted, std::initializer_list<std::pair<double, int>> terms) {
        const auto isKnown = [&](const auto& term) { return signals.at(term.second).size() > 0; };
        if (signals.at(wanted).size() == 0 && std::ranges::all_of(terms, isKnown)) {
            signals.at(wanted).resize(signals.at(terms.begin()->second).size());
            for (const auto& [gain, channel] : terms) {
                signals.at(wanted) += gain * signals.at(channel);
            }
        }
    };
    derive(L2 + 1, {{2, Mono}, {-1, L2}});
    const double weight = kWeights.at(std::min(demixing.weightIndex, 10));
    for (int side = 0; side < 2; ++side) {
        derive(L3 + side, {{1, L2 + side}, {-0.707, Centre}});
        derive(Ls + side, {{1 / delta, L3 + side}, {-1 / delta, L5 + side}});
        derive(Lrs + side, {{1 / beta, Ls + side}, {-alpha / beta, Lss + side}});
        derive(Ltf2 + side, {{1, Ltf3 + side}, {-weight, L3 + side}, {weight, L5 + side}});
        derive(Ltb + side, {{1 / gamma, Ltf2 + side}, {-1 / gamma, Ltf4 + side}});
    }
}

} // namespace

std::vector<Layer> playableLayersOf(const Element& element) {
    std::vector<Layer> layers;
    int substreams = 0;
    for (const Layer& layer : element.layers) {
        const Speakers own = speakersIn(layer.layout);
        const Speakers lower = layers.empty() ? own : speakersIn(layers.back().layout);
        const bool grows =
            layers.empty() || (lower.round > 0 && own.round >= lower.round && own.above >= lower.above);
        layers.push_back(layer);
        substreams += layer.substreams;
        if (!grows || layer.substreams == 0 || layer.coupled > layer.substreams ||
            substreams > std::ssize(element.substreams) ||
            std::ssize(sentIn(layers, layers.size() - 1)) != layer.substreams + layer.coupled) {
            layers.pop_back();
            break;
        }
    }
    return layers;
}

SpeakerLayout speakersOfLayer(const Layer& layer) {
    const Speakers speakers = speakersIn(layer.layout);
    const double topFront = speakers.round == 5 ? 30 : 45;
    const std::array<double, Centre / 2> azimuths{
        30, 30, 30, 110, 90, 135, topFront, topFront, topFront, speakers.round == 5 ? 110.0 : 135, 60, 90};
    SpeakerLayout layout;
    for (const int channel : speakers.asPlayed()) {
        const bool isAbove = channel >= Ltf3 && channel < Centre && channel / 2 != Wide / 2;
        const double azimuth = channel < Centre ? azimuths.at(channel / 2) * (channel % 2 == 0 ? 1 : -1) : 0;
        layout.push_back(channel == Lfe
                             ? std::nullopt
                             : std::optional(Direction{Degrees(azimuth), isAbove ? 30_deg : 0_deg}));
    }
    return layout;
}

ChannelMix toTopLayer(const std::vector<Layer>& layers, Demixing demixing) {
    ChannelMix mix;
    for (const Layer& layer : layers) {
        mix.inputs += layer.substreams + layer.coupled;
    }
    Signals signals;
    for (std::size_t index = 0, decoded = 0; index < layers.size(); ++index) {
        for (const int channel : sentIn(layers, index)) {
            signals.at(channel).resize(mix.inputs);
            signals.at(channel)[decoded++] =
                isFlagged(layers[index].gainFlags, channel) ? gainOf(layers[index].gainDecibels) : 1;
        }
    }
    undoDownmix(signals, demixing);
    for (const int channel : speakersIn(layers.back().layout).asPlayed()) {
        for (int from = 0; from < static_cast<int>(signals.at(channel).size()); ++from) {
            if (signals.at(channel)[from] != 0) {
                mix.routes.push_back({from, mix.outputs, signals.at(channel)[from]});
            }
        }
        ++mix.outputs;
    }
    return mix;
}

std::vector<int> reconGainPlacesOf(const Layer& layer) {
    constexpr std::array kOfLeft{0, 0, 0, 3, 3, 7, 5, 5, 5, 9, 0, 5};
    std::vector<int> places;
    for (const int channel : speakersIn(layer.layout).asPlayed()) {
        const int left = channel < Centre ? kOfLeft.at(channel / 2) : channel == Lfe ? 11 : 1;
        const bool isRight = channel < Centre && channel % 2 != 0;
        places.push_back(left + (!isRight    ? 0
                                 : left == 0 ? 2
                                             : 1)); // the centre comes between left and right
    }
    return places;
}

} // namespace periphon::iamf
