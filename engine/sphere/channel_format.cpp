#include "engine/sphere/channel_format.h"

#include "engine/base/keys.h"
#include "engine/sphere/harmonics.h"

namespace periphon {
namespace {

constexpr std::array kKeys{"ambix", "n3d", "fuma", "tbe", "tbe-legacy", "a-format", "speakers", "mach1"};

/// A stored channel is this ambiX channel times this gain.
struct Component {
    int acn;
    double gain;
};

Component fumaComponent(char letter) {
    const int acn = static_cast<int>(std::string_view("WYZXVTRSUQOMKLNP").find(letter));
    // Each channel peaks at 1, but for W. By order, then by the size of the index m.
    constexpr std::array<std::array<double, 4>, 4> kSquaredGains{
        {{0.5}, {1, 1}, {1, 4.0 / 3, 4.0 / 3}, {1, 45.0 / 32, 9.0 / 5, 8.0 / 5}}};
    return {acn, std::sqrt(kSquaredGains.at(orderOfChannel(acn)).at(std::abs(indexOfChannel(acn))))};
}

Component tbeComponent(int channel, bool legacy) {
    constexpr std::array<Component, 8> kSigned{
        {{0, 1}, {1, -1}, {3, 1}, {2, 1}, {8, -1}, {4, -1}, {5, -1}, {7, 1}}};
    const bool second = channel >= 4;
    const double gain =
        legacy ? (second ? 0.630957 : 0.486968) : std::sqrt((second ? 5 : 3) / (4 * std::numbers::pi));
    return {kSigned.at(channel).acn, kSigned.at(channel).gain * gain};
}

Component componentOf(SoundFormat format, int channel, int channels) {
    switch (format) {
    case SoundFormat::N3d:
        return {channel, std::sqrt(2 * orderOfChannel(channel) + 1)};
    case SoundFormat::Fuma:
        return fumaComponent(fumaLetters(channels).at(channel));
    case SoundFormat::Tbe:
    case SoundFormat::TbeLegacy:
        return tbeComponent(channel, format == SoundFormat::TbeLegacy);
    default:
        return {channel, 1};
    }
}

std::string keyOfLayout(const SpeakerLayout& layout) {
    return nameOf(layout) + (hasSidesFirst(layout) ? "-sides-first" : "");
}

SpeakerLayout usualLayoutOf(int channels) {
    const auto found = std::ranges::find(namedLayouts(), channels, std::ranges::ssize);
    return found != namedLayouts().end() ? *found : SpeakerLayout();
}

void routeSpeakers(const SpeakerLayout& layout, ChannelMix& mix) {
    int channel = 0;
    for (const std::optional<Direction>& place : layout) {
        const int order = place ? kVirtualSpeakerOrder : 0;
        const auto gains = harmonics(order, place.value_or(Direction()).unitVector());
        for (int acn = 0; acn < channelsOfOrder(order); ++acn) {
            mix.routes.push_back({channel, acn, gains.at(acn)});
        }
        ++channel;
    }
}

/// Four channels are a square. Eight are the corners of a cube, the upper four first. Fourteen add its faces.
SpeakerLayout mach1LayoutOf(int channels) {
    SpeakerLayout layout;
    for (const double up : channels == 4 ? std::vector{0.0} : std::vector{1.0, -1.0}) {
        for (const Vector3& corner : {Vector3{1, 1, up}, {1, -1, up}, {-1, 1, up}, {-1, -1, up}}) {
            layout.emplace_back(Direction::of(corner.normalised()));
        }
    }
    for (const Vector3& face : {Vector3{1, 0, 0}, {0, -1, 0}, {-1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, -1}}) {
        layout.emplace_back(Direction::of(face));
    }
    layout.resize(channels);
    return layout;
}

/// For ideal cardioids at one point.
void routeCapsules(ChannelMix& mix) {
    for (int capsule = 0; capsule < 4; ++capsule) {
        for (int acn = 0; acn < 4; ++acn) {
            mix.routes.push_back(
                {capsule, acn, kTetrahedronSigns.at(capsule).at(acn) * (acn == 0 ? 1 : std::sqrt(3)) / 2});
        }
    }
}

/// Its fourth channel is a sum of Z and R. This is the least field that gives that sum.
void routeLegacyHeight(ChannelMix& mix) {
    constexpr double kZ = 0.344747;
    constexpr double kR = 0.445656;
    mix.routes.at(3) = {3, 2, kZ / (kZ * kZ + kR * kR)};
    mix.routes.push_back({3, 6, kR / (kZ * kZ + kR * kR)});
}

} // namespace

ChannelInterpretation ChannelInterpretation::ofSpeakers(const SpeakerLayout& layout) {
    const bool isUsual = layout.size() <= 2 || layout == usualLayoutOf(static_cast<int>(layout.size()));
    return {SoundFormat::Speakers, false, isUsual ? SpeakerLayout() : layout};
}

SpeakerLayout speakersOf(const ChannelInterpretation& interpretation, int channels) {
    if (interpretation.format != SoundFormat::Speakers || interpretation.withPair) {
        return {};
    }
    return interpretation.layout.empty()                   ? usualLayoutOf(channels)
           : std::ssize(interpretation.layout) == channels ? interpretation.layout
                                                           : SpeakerLayout();
}

std::string interpretationKey(const ChannelInterpretation& interpretation) {
    if (std::ranges::count(namedLayouts(), interpretation.layout) > 0) {
        return keyOfLayout(interpretation.layout);
    }
    return keyAmong(kKeys, interpretation.format) + (interpretation.withPair ? "+2" : "");
}

std::optional<ChannelInterpretation> interpretationFromKey(const std::string& key) {
    for (const SpeakerLayout& layout : namedLayouts()) {
        if (keyOfLayout(layout) == key) {
            return ChannelInterpretation{SoundFormat::Speakers, false, layout};
        }
    }
    const bool withPair = key.ends_with("+2");
    const auto format = fromKey<SoundFormat>(kKeys, key.substr(0, key.size() - (withPair ? 2 : 0)));
    return format ? std::optional(ChannelInterpretation{*format, withPair}) : std::nullopt;
}

std::string fumaLetters(int channels) {
    for (const std::string_view set : {"WXY", "WXYZ", "WXYUV", "WXYZUV", "WXYUVPQ", "WXYZUVPQ", "WXYZRSTUV",
                                       "WXYZRSTUVPQ", "WXYZRSTUVKLMNOPQ"}) {
        if (std::ssize(set) == channels) {
            return std::string(set);
        }
    }
    return {};
}

std::optional<int> orderOf(const ChannelInterpretation& interpretation, int channels) {
    const int count = interpretation.fieldChannels(channels);
    const auto when = [](bool fits, int order) { return fits ? std::optional(order) : std::nullopt; };
    switch (interpretation.format) {
    case SoundFormat::Ambix:
    case SoundFormat::N3d:
        return count >= 4 && count <= kMaxFieldChannels ? orderWithChannels(count) : std::nullopt;
    case SoundFormat::Fuma: {
        const std::string letters = fumaLetters(count);
        return letters.empty() ? std::nullopt
                               : std::optional(orderOfChannel(fumaComponent(letters.back()).acn));
    }
    case SoundFormat::Tbe:
    case SoundFormat::TbeLegacy:
        return when(count == 8, 2);
    case SoundFormat::AFormat:
        return when(count == 4, 1);
    case SoundFormat::Mach1:
        return when(count == 4 || count == 8 || count == 14, kVirtualSpeakerOrder);
    case SoundFormat::Speakers:
        break;
    }
    return interpretation.withPair || count < 1 ? std::nullopt
           : count <= 2 && interpretation.layout.empty()
               ? 0
               : when(!speakersOf(interpretation, count).empty(), kVirtualSpeakerOrder);
}

std::optional<ChannelInterpretation> fitted(const ChannelInterpretation& wanted, int channels) {
    for (const ChannelInterpretation& interpretation :
         {wanted, ChannelInterpretation{wanted.format, !wanted.withPair, wanted.layout}}) {
        if (orderOf(interpretation, channels)) {
            return interpretation;
        }
    }
    return std::nullopt;
}

std::vector<ChannelInterpretation> interpretationsOf(int channels) {
    std::vector<ChannelInterpretation> interpretations;
    using enum SoundFormat;
    for (const SoundFormat format : {Ambix, Tbe, Speakers, Fuma, N3d, TbeLegacy, AFormat, Mach1}) {
        for (const ChannelInterpretation& interpretation :
             {ChannelInterpretation{format, false}, ChannelInterpretation{format, true}}) {
            if (orderOf(interpretation, channels)) {
                interpretations.push_back(interpretation);
            }
        }
    }
    for (const SpeakerLayout& layout : namedLayouts()) {
        if (std::ssize(layout) == channels && layout != usualLayoutOf(channels)) {
            interpretations.push_back(ChannelInterpretation::ofSpeakers(layout));
        }
    }
    return interpretations;
}

std::optional<ChannelInterpretation> usualInterpretationOf(int channels) {
    using enum SoundFormat;
    if (channels == 3 || channels == 7) {
        return ChannelInterpretation{Fuma}; // a horizontal recording, more often than so many speakers
    }
    const std::optional<ChannelInterpretation> field =
        fitted({channels == 8 || channels == 10 ? Tbe : Ambix}, channels);
    const bool isUsualSurround = channels == 1 || channels == 2 || channels == 5 || channels == 12;
    return isUsualSurround ? ChannelInterpretation{Speakers} : field;
}

ChannelMix toAmbix(const ChannelInterpretation& interpretation, int channels) {
    const int count = interpretation.fieldChannels(channels);
    const int order = orderOf(interpretation, channels).value();
    ChannelMix mix{channels, channelsOfOrder(order)};
    if (interpretation.format == SoundFormat::Speakers) {
        routeSpeakers(speakersOf(interpretation, count), mix);
    } else if (interpretation.format == SoundFormat::Mach1) {
        routeSpeakers(mach1LayoutOf(count), mix);
    } else if (interpretation.format == SoundFormat::AFormat) {
        routeCapsules(mix);
    } else {
        for (int channel = 0; channel < count; ++channel) {
            const Component component = componentOf(interpretation.format, channel, count);
            mix.routes.push_back({channel, component.acn, 1 / component.gain});
        }
    }
    if (interpretation.format == SoundFormat::TbeLegacy) {
        routeLegacyHeight(mix);
    }
    if (interpretation.withPair || order == 0) {
        mix.routes.push_back({std::max(0, channels - 2), mix.outputs++});
        mix.routes.push_back({channels - 1, mix.outputs++});
    }
    return mix;
}

ChannelMix fromAmbix(int order, SoundFormat format, int channels) {
    ChannelMix mix{channelsOfOrder(order), channels};
    for (int channel = 0; channel < channels; ++channel) {
        if (const Component component = componentOf(format, channel, channels); component.acn < mix.inputs) {
            mix.routes.push_back({component.acn, channel, component.gain});
        }
    }
    return mix;
}

} // namespace periphon
