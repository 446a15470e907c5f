#include "engine/formats/channel_names.h"

#include "engine/base/text.h"
#include "engine/sphere/harmonics.h"

#include <charconv>

namespace periphon::tags {
namespace {

using Words = std::vector<std::string>;

/// The channel's name must contain one of these words.
Words spellingsOf(SoundFormat format, int channel, int channels) {
    switch (format) {
    case SoundFormat::Fuma:
        return {lowerCase(fumaLetters(channels).substr(channel, 1))};
    case SoundFormat::Tbe:
        return {"tbe" + std::to_string(channel + 1)};
    case SoundFormat::AFormat:
        return std::array<Words, 4>{{{"flu", "lfu"}, {"frd", "rfd"}, {"bld", "lbd"}, {"bru", "rbu"}}}.at(
            channel);
    default: {
        const std::string letters = "wyzxvtrsuqomklnp";
        return {"acn" + std::to_string(channel),
                letters.substr(std::min<std::size_t>(channel, letters.size()), 1)};
    }
    }
}

bool hasAny(const Words& name, const Words& spellings) {
    return std::ranges::find_first_of(name, spellings) != name.end();
}

std::vector<Words> wordsOf(const std::vector<std::string>& names) {
    std::vector<Words> words;
    words.reserve(names.size());
    for (const std::string& name : names) {
        words.push_back(split(lowerCase(name), " -_.()[]:/"));
    }
    return words;
}

int spanOf(const std::vector<int>& places) {
    return places.back() - places.front();
}

/// The places of such a field's channels, in their order and as close together as can be; empty if one lacks.
std::vector<int> placesOfField(std::span<const Words> names, SoundFormat format, int channels) {
    std::vector<int> best;
    if (!orderOf({format}, channels)) {
        return best;
    }
    for (auto start = names.begin(); start != names.end();) {
        std::vector<int> places;
        for (int channel = 0; channel < channels; ++channel) {
            const Words spellings = spellingsOf(format, channel, channels);
            const auto found =
                std::find_if(places.empty() ? start : names.begin() + places.back() + 1, names.end(),
                             [&](const Words& name) { return hasAny(name, spellings); });
            if (found == names.end()) {
                return best;
            }
            places.push_back(static_cast<int>(found - names.begin()));
        }
        start = names.begin() + places.front() + 1;
        if ((format != SoundFormat::N3d || hasAny(names[places.front()], {"n3d"})) &&
            (best.empty() || spanOf(places) < spanOf(best))) {
            best = places;
        }
    }
    return best;
}

std::optional<NamedField> fieldOfSize(std::span<const Words> names, int channels) {
    using enum SoundFormat;
    std::optional<NamedField> best;
    const auto rankOf = [](const std::vector<int>& places) {
        return std::pair(spanOf(places), places.front());
    };
    for (const SoundFormat format : {N3d, Ambix, Fuma, Tbe}) {
        const std::vector<int> places = placesOfField(names, format, channels);
        if (!places.empty() && (!best || rankOf(places) < rankOf(best->places))) {
            best = NamedField{{format}, places};
        }
    }
    return best;
}

bool startsWithPair(std::span<const Words> names) {
    return names.size() >= 2 && hasAny(names[0], {"locked", "headlocked", "hl"}) &&
           hasAny(names[1], {"locked", "headlocked", "hl"});
}

std::optional<SpeakerLabel> speakerInName(const std::string& name) {
    const Words words = split(lowerCase(name), " -_.()");
    // The last word that fits counts, since a take may be called "C"; "left surround" goes before "left".
    for (std::size_t at = words.size(); at-- > 0;) {
        for (const std::string& spelling : {at > 0 ? words[at - 1] + words[at] : "", words[at]}) {
            if (const std::optional<SpeakerLabel> label = speakerLabelOf(spelling)) {
                return label;
            }
        }
    }
    return std::nullopt;
}

} // namespace

SpeakerLabels speakersFromNames(const std::vector<std::string>& names) {
    SpeakerLabels labels;
    const auto has = [&](SpeakerLabel label) { return std::ranges::count(labels, label) > 0; };
    for (const std::string& name : names) {
        const std::optional<SpeakerLabel> label = speakerInName(name);
        if (!label || has(*label)) {
            return {};
        }
        labels.push_back(*label);
    }
    return labels.size() > 2 && has(SpeakerLabel::Left) && has(SpeakerLabel::Right) ? labels
                                                                                    : SpeakerLabels();
}

std::optional<NamedField> fieldFromNames(const std::vector<std::string>& names) {
    const std::vector<Words> words = wordsOf(names);
    std::optional<NamedField> field;
    for (int count = std::min(static_cast<int>(words.size()), kMaxFieldChannels); !field && count >= 4;
         --count) {
        field = fieldOfSize(words, count);
    }
    field = field ? field : capsulesFromNames(names);
    field = field ? field : fieldOfSize(words, 3);
    // Three letters that lie apart are more likely a part of first order in some other order.
    if (!field || (field->count() == 3 && spanOf(field->places) > 2)) {
        return std::nullopt;
    }
    const int next = field->places.back() + 1;
    const auto after = std::span(words).subspan(next);
    if (startsWithPair(after) || (next == field->count() && after.size() == 2 &&
                                  hasAny(after[0], {"l", "left"}) && hasAny(after[1], {"r", "right"}))) {
        field->interpretation.withPair = true;
        field->places.insert(field->places.end(), {next, next + 1});
    }
    return field;
}

std::optional<NamedField> capsulesFromNames(const std::vector<std::string>& names) {
    const std::vector<int> places = placesOfField(wordsOf(names), SoundFormat::AFormat, 4);
    return places.empty() ? std::nullopt : std::optional(NamedField{{SoundFormat::AFormat}, places});
}

std::vector<std::string> namesFor(const ChannelInterpretation& interpretation, int channels) {
    std::vector<std::string> names;
    for (int channel = 0; channel < interpretation.fieldChannels(channels); ++channel) {
        if (interpretation.format == SoundFormat::Fuma) {
            names.push_back(fumaLetters(interpretation.fieldChannels(channels)).substr(channel, 1));
        } else if (interpretation.format == SoundFormat::Tbe) {
            names.push_back("TBE" + std::to_string(channel + 1));
        } else {
            names.push_back("ACN" + std::to_string(channel) +
                            (interpretation.format == SoundFormat::N3d ? " N3D" : " SN3D"));
        }
    }
    if (interpretation.withPair) {
        names.insert(names.end(), {"Head-locked left", "Head-locked right"});
    }
    return names;
}

std::vector<std::string> zoomNames(const std::string& description) {
    std::vector<std::string> names;
    for (const std::string& line : split(description, "\r\n")) {
        int number = 0;
        const std::size_t equals = line.find('=');
        if (line.starts_with("zTRK") && equals != std::string::npos) {
            std::from_chars(line.data() + 4, line.data() + equals, number);
        }
        // The numbers are the recorder's inputs, of which only those in use are listed and stored.
        if (number >= 1 && names.size() < kMaxSoundChannels) {
            names.push_back(line.substr(equals + 1));
        }
    }
    return names;
}

std::optional<SoundFormat> zoomMode(const std::string& codingHistory) {
    const std::string history = lowerCase(codingHistory);
    for (const auto& [mode, format] : {std::pair{"rec mode=ambix", SoundFormat::Ambix},
                                       {"rec mode=fuma", SoundFormat::Fuma},
                                       {"rec mode=ambisonics a", SoundFormat::AFormat}}) {
        if (history.find(mode) != std::string::npos) {
            return format;
        }
    }
    return std::nullopt;
}

std::string zoomMicPosition(const std::string& codingHistory) {
    constexpr std::string_view kKey = "mic position=";
    const std::string history = lowerCase(codingHistory);
    const std::size_t start = history.find(kKey);
    const std::string rest = start != std::string::npos ? history.substr(start + kKey.size(), 40) : "";
    return trimmed(rest.substr(0, rest.find_first_not_of("abcdefghijklmnopqrstuvwxyz -")));
}

std::optional<Mach1Tag> mach1Tag(const std::string& comment) {
    const std::string text = lowerCase(comment);
    for (const std::string_view family : {"mach1spatial-", "mach1horizon-"}) {
        const std::size_t start = text.find(family);
        if (start == std::string::npos) {
            continue;
        }
        int channels = 0;
        std::from_chars(text.data() + start + family.size(), text.data() + text.size(), channels);
        if (channels > 2 && channels <= kMaxSoundChannels) {
            // Horizon is the square. Its eight channels are stereo pairs, and no cube.
            return Mach1Tag{std::string(family) + std::to_string(channels), channels,
                            family == "mach1spatial-" ? orderOf({SoundFormat::Mach1}, channels).has_value()
                                                      : channels == 4};
        }
    }
    return std::nullopt;
}

} // namespace periphon::tags
