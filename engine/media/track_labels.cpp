#include "engine/media/track_labels.h"

#include "engine/media/file_name.h"
#include "engine/media/tags/channel_names.h"
#include "engine/media/tags/text.h"
#include "engine/media/tags/xml_tags.h"

#include <numeric>

namespace periphon {
namespace {

using Role = TrackInfo::Role;

/// The first tag that fits the channels holds.
void claim(TrackInfo& track, const Reading& reading, const std::string& tag) {
    if (track.reading) {
        return;
    }
    track.reading = fitted(reading, track.channels());
    if (track.reading) {
        track.tag = tag;
    } else if (track.channels() > 2) {
        track.warnings.push_back(
            {"unfit-tag", quotedName(track.path) + " has " + std::to_string(track.channels()) +
                              " channels, which does not fit " + tag + ", so that is passed over."});
    }
}

/// The specification's two examples of a map read in opposite ways, so each is taken as it stands.
void applySa3d(const tags::Sa3d& sa3d, TrackInfo& track) {
    const std::vector<int>& map = sa3d.channelMap;
    if (std::ssize(map) != track.channels()) {
        track.warnings.push_back({"unfit-tag", "The SA3D box of " + quotedName(track.path) + " speaks of " +
                                                   std::to_string(map.size()) + " channels, but there are " +
                                                   std::to_string(track.channels()) +
                                                   ", so it is passed over."});
        return;
    }
    std::vector<int> straight(map.size());
    std::iota(straight.begin(), straight.end(), 0);
    if (map != straight) {
        const bool pairFirst = map == std::vector{4, 5, 0, 1, 2, 3};
        const bool usable = std::ranges::is_permutation(map, straight) && !track.unpacking;
        if (usable) {
            track.unpacking = ChannelMix{track.channels(), track.channels()};
            for (const int index : straight) {
                track.unpacking->routes.push_back(pairFirst ? ChannelMix::Route{index, map[index]}
                                                            : ChannelMix::Route{map[index], index});
            }
        }
        if (!pairFirst && map != std::vector{0, 2, 3, 1}) {
            track.warnings.push_back(
                {"unusual-channel-map",
                 "The SA3D box of " + quotedName(track.path) +
                     (usable ? " has a channel map that players read in two ways; here it lists the place of "
                               "each ambiX channel."
                             : " has a channel map that makes no sense, and is passed over.") +
                     " Check that sounds come from the right places."});
        }
    }
    claim(track, {SoundFormat::Ambix, sa3d.headLocked}, kSa3dEvidence);
}

void applyAmbixMatrix(const ChannelMix& matrix, TrackInfo& track) {
    const int extras = track.codedChannels - matrix.inputs;
    if (extras < 0) {
        track.warnings.push_back(
            {"unfit-tag", "The ambiX matrix of " + quotedName(track.path) +
                              " needs more channels than there are, so it is passed over."});
        return;
    }
    track.unpacking = ChannelMix{track.codedChannels, matrix.outputs, matrix.routes};
    for (int extra = 0; extras == 2 && extra < 2; ++extra) {
        track.unpacking->routes.push_back({matrix.inputs + extra, track.unpacking->outputs++});
    }
    if (extras > 0) {
        track.warnings.push_back(
            {"extra-channels",
             quotedName(track.path) + " has " + std::to_string(extras) + " more channels beside its field; " +
                 (extras == 2 ? "they are taken as head-locked stereo." : "they are not played.")});
    }
    claim(track, {SoundFormat::Ambix, extras == 2}, "its extended ambiX matrix");
}

void applyNames(const std::vector<std::string>& names, const std::string& tag, TrackInfo& track) {
    const auto field = tags::fieldFromNames(names);
    if (!field || track.reading || track.unpacking || field->first + field->count > track.channels()) {
        return;
    }
    if (const int others = track.channels() - field->count; others > 0) {
        // Channels with no names at all say nothing against a field that fills the file.
        if (std::ssize(names) < track.channels()) {
            return;
        }
        track.unpacking = ChannelMix::selecting(track.codedChannels, field->first, field->count);
        track.warnings.push_back(
            {"extra-channels", quotedName(track.path) + " has " + std::to_string(others) +
                                   " more channels beside its field; they are not played."});
    }
    claim(track, field->reading, tag);
}

void applyFacebookLabel(const std::string& label, TrackInfo& track) {
    const std::string tag = "its Facebook 360 label";
    const std::map<std::string, Role> roles{{"tbe_8a", Role::FirstHalfOfTbe},
                                            {"tbe_8b", Role::SecondHalfOfTbe},
                                            {"headlocked", Role::HeadLocked},
                                            {"nda", Role::HeadLocked}};
    if (roles.contains(label)) {
        track.role = roles.at(label);
        track.tag = tag;
    } else if (label.starts_with("tbe_8") || label.starts_with("ambix")) {
        claim(track, {label.starts_with("tbe") ? SoundFormat::Tbe : SoundFormat::Ambix}, tag);
    }
}

void applyTrackName(TrackInfo& track) {
    const std::vector<std::string> words = tags::split(tags::lowerCase(track.name), " -_");
    const auto has = [&](const char* word) { return std::ranges::find(words, word) != words.end(); };
    if (has("gopro") && has("amb")) {
        claim(track, {SoundFormat::Ambix}, "GoPro's name for the track");
    } else if (has("gopro") && track.channels() <= 2) {
        track.role = Role::FoldDown;
    } else if ((has("headlocked") || (has("head") && has("locked"))) && track.channels() <= 2) {
        track.role = Role::HeadLocked;
    }
}

std::string nameOf(const AVStream& stream) {
    std::string name = textTag(stream.metadata, "title");
    name = name.empty() ? textTag(stream.metadata, "handler_name") : name;
    std::erase_if(name, [](unsigned char letter) { return letter < ' '; });
    return name == "SoundHandler" ? "" : tags::trimmed(name.substr(0, 80));
}

} // namespace

void readLabels(const Container& container, const AVStream& stream, TrackInfo& track) {
    const tags::FileTags& file = container.file().tags();
    const tags::TrackTags own = container.tagsOf(stream);
    const std::optional<tags::OpusHeader> opus = container.opusHeaderOf(stream);
    track.name = nameOf(stream);
    if (!track.obstacle.empty()) {
        return;
    }
    if (opus && opus->demixing && opus->demixing->inputs == track.codedChannels) {
        track.unpacking = opus->demixing;
    }
    if (own.sa3d) {
        applySa3d(*own.sa3d, track);
    }
    applyFacebookLabel(own.facebookLabel.empty() ? tags::readFacebookLabel(textTag(stream.metadata, "FB360"))
                                                 : own.facebookLabel,
                       track);
    if (opus && (opus->family == 2 || opus->family == 3)) {
        claim(track, {SoundFormat::Ambix}, "its Opus mapping family " + std::to_string(opus->family));
    }
    if (file.ambixMatrix) {
        applyAmbixMatrix(*file.ambixMatrix, track);
    }
    if (file.bFormat) {
        claim(track, {SoundFormat::Fuma}, "its B-format (.amb) header");
    }
    applyNames(file.channelNames, "its iXML track list", track);
    applyNames(tags::zoomNames(textTag(container.format().metadata, "comment")), "its Zoom track names",
               track);
    if (const auto mode = tags::zoomMode(textTag(container.format().metadata, "coding_history"))) {
        claim(track, {*mode}, "its Zoom recording mode");
    }
    applyTrackName(track);
    if (own.sand && track.channels() <= 2) {
        track.role = Role::HeadLocked;
    } else if (own.sand) {
        track.warnings.push_back(
            {"unfit-tag", "A SAND box marks all " + std::to_string(track.channels()) + " channels of " +
                              quotedName(track.path) +
                              " as head-locked. Only mono or stereo can be, so it is passed over."});
    }
}

} // namespace periphon
