#include "engine/probe/containers/track_labels.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/base/text_file.h"
#include "engine/formats/channel_names.h"
#include "engine/formats/info/describe.h"
#include "engine/formats/xml_tags.h"
#include "engine/probe/containers/adm_labels.h"

#include <bit>
#include <numeric>
#include <utility>

namespace periphon {
namespace {

using Role = TrackInfo::Role;

void warnOfUnfitTag(TrackInfo& track, const std::string& tag) {
    if (track.channels() > 2) {
        track.warnings.push_back(
            {"unfit-tag", quotedName(track.path) + " has " + std::to_string(track.channels()) +
                              " channels, which does not fit " + tag + ", so that is passed over."});
    }
}

/// Sets the track's interpretation, unless an earlier tag that fits the channels has set it.
void claim(TrackInfo& track, const ChannelInterpretation& interpretation, const std::string& tag) {
    if (track.interpretation) {
        return;
    }
    track.interpretation = fitted(interpretation, track.channels());
    if (track.interpretation) {
        track.tag = tag;
    } else {
        warnOfUnfitTag(track, tag);
    }
}

/// The specification's two examples of a map read in opposite ways, so each is taken as it stands.
void applySa3d(const tags::Sa3d& sa3d, TrackInfo& track) {
    const std::vector<int>& map = sa3d.channelMap;
    track.channelsInSa3d = static_cast<int>(map.size());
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
    if (!field || track.interpretation || track.unpacking || field->places.back() >= track.channels()) {
        return;
    }
    if (const int others = track.channels() - field->count(); others > 0) {
        // Channels with no names at all say nothing against a field that fills the file.
        if (std::ssize(names) < track.channels()) {
            return;
        }
        track.unpacking = ChannelMix::picking(track.codedChannels, field->places);
        if (const auto capsules = tags::capsulesFromNames(names);
            capsules && capsules->places != field->places && capsules->places.back() < track.codedChannels) {
            track.unpackingOfCapsules = ChannelMix::picking(track.codedChannels, capsules->places);
        }
        track.warnings.push_back(
            {"extra-channels",
             quotedName(track.path) + " has " +
                 (others == 1 ? "a channel beside its field; it is"
                              : std::to_string(others) + " more channels beside its field; they are") +
                 " not played."});
    }
    claim(track, field->interpretation, tag);
}

/// A Zoom recorder's mode is trusted over its names for the channels.
void applyZoomMode(const std::string& codingHistory, TrackInfo& track) {
    const std::optional<SoundFormat> mode = tags::zoomMode(codingHistory);
    if (!mode || track.unpackingOfCapsules) {
        return;
    }
    if (track.channels() <= 2) {
        track.interpretationOfSet = ChannelInterpretation{*mode};
        track.tag = "its Zoom recording mode";
    }
    if (track.interpretation && track.interpretation->format != mode &&
        track.tag.find(" track ") != std::string::npos && track.channels() == 4) {
        const ChannelInterpretation named = *std::exchange(track.interpretation, std::nullopt);
        track.warnings.push_back(
            {"conflicting-tags", quotedName(track.path) + " was recorded in " + formatName(*mode) +
                                     " mode, and is played so, but its channels are named as in " +
                                     formatName(named.format) + "."});
        track.offers["conflicting-tags"] = {"Play as " + describe(named, 4), {named}};
    }
    claim(track, {*mode}, "its Zoom recording mode");
    // The recorder turns B-format upright by itself, but not the capsules' signals.
    const std::string position = tags::zoomMicPosition(codingHistory);
    if (mode == SoundFormat::AFormat && !position.empty() && position != "upright") {
        track.warnings.push_back(
            {"mic-position", "The microphone's position was \"" + position +
                                 "\", and A-format is not corrected for that. Until the sound is "
                                 "turned, it comes from the wrong places."});
        if (position.starts_with("upside")) {
            track.offers["mic-position"] = {.label = "Turn it upright", .turn = Pose{.roll = 180_deg}};
        }
    }
}

/// Editors carry a comment over into files of other formats, so any other tag of a field goes first.
void applyMach1Tag(const std::string& comment, TrackInfo& track) {
    const std::optional<tags::Mach1Tag> mach1 = tags::mach1Tag(comment);
    if (!mach1 || track.interpretation || track.role != Role::Unknown) {
        return;
    }
    const std::string tag = "its tag " + mach1->text;
    const int beyond = track.channels() - mach1->channels;
    if (track.channels() == 1 && mach1->hasKnownPlaces) {
        track.interpretationOfSet = ChannelInterpretation{SoundFormat::Mach1};
        track.tag = tag;
    } else if (beyond != 0 && beyond != 2) {
        warnOfUnfitTag(track, tag);
    } else if (mach1->hasKnownPlaces) {
        claim(track, {SoundFormat::Mach1, beyond == 2}, tag);
    } else {
        track.obstacle = quotedName(track.path) + " is tagged " + mach1->text +
                         ", a Mach1 format whose channels' places are not known to Periphon. Convert it to "
                         "mach1spatial-8 or to ambiX with Mach1's transcoder.";
    }
}

void claimSpeakers(TrackInfo& track, const SpeakerLayout& layout, const std::string& tag, bool isWeak) {
    if (!track.interpretation && !track.unpacking && track.channels() > 2 &&
        std::ssize(layout) == track.channels()) {
        claim(track, ChannelInterpretation::ofSpeakers(layout), tag);
        track.hasWeakLabels = isWeak;
    }
}

/// Whether programs put this mask on any sound of this width, or the codec has no other for it.
bool isDefaultForWidth(std::uint64_t mask, const TrackInfo& track) {
    constexpr std::array<std::uint64_t, 12> kByCount{0xB,  0x33,  0x603, 0x107, 0x37, 0x607,
                                                     0x3F, 0x60F, 0x70F, 0x63F, 0xFF, 0x18003F737};
    // A field is given these, 6.0, hexagonal and octagonal, to keep it out of AAC's LFE.
    constexpr std::array<std::uint64_t, 3> kWithNoLfe{0x707, 0x137, 0x737};
    const bool isPcm = track.codec.starts_with("pcm_");
    const bool isFirstBits =
        std::has_single_bit(mask + 1) && (mask != 7 || !(isPcm || track.codec == "wavpack"));
    const bool isByCount = std::ranges::count(kByCount, mask) > 0 && std::popcount(mask) == track.channels();
    return isFirstBits || isByCount || (track.codec == "aac" && std::ranges::count(kWithNoLfe, mask) > 0) ||
           track.codec == "alac" || track.codec == "vorbis" || track.codec == "opus";
}

void applyMask(std::uint64_t mask, TrackInfo& track) {
    if (track.isCinemaCoding() || !isDefaultForWidth(mask, track)) {
        claimSpeakers(track, layoutOf(labelsOfMask(mask, track.channels())), "its channel mask", true);
    }
}

bool isLayoutOfField(const std::optional<tags::CoreAudioLayout>& layout) {
    return layout && layout->interpretation && layout->interpretation->format != SoundFormat::Speakers;
}

void applyCoreAudioLayout(const tags::CoreAudioLayout& layout, TrackInfo& track) {
    const std::string tag = "its Core Audio layout";
    if (!layout.interpretation) {
        applyMask(layout.mask, track);
    } else if (layout.interpretation->format != SoundFormat::Speakers) {
        claim(track, *layout.interpretation, tag);
    } else if (!layout.isDefaultForWidth) {
        claimSpeakers(track, layout.interpretation->layout, tag, true);
    }
}

void applyFileTags(const tags::FileTags& file, TrackInfo& track) {
    if (file.adm) {
        applyAdm(*file.adm, track);
    }
    if (file.ambixMatrix) {
        applyAmbixMatrix(*file.ambixMatrix, track);
    }
    if (file.bFormat) {
        claim(track, {SoundFormat::Fuma}, "its B-format (.amb) header");
    }
    applyNames(file.channelNames, "its iXML track list", track);
    applyNames(tags::zoomNames(file.bextDescription), "its Zoom track names", track);
    applyZoomMode(file.codingHistory, track);
    applyMach1Tag(file.comment, track);
    claimSpeakers(track, layoutOf(tags::speakersFromNames(file.channelNames)), "its iXML track list", false);
}

void applyFacebookLabel(const std::string& label, TrackInfo& track) {
    const std::string tag = tags::kFacebookEvidence;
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

/// Whether a mono or stereo track is a separate version, and so not the field's head-locked pair: a
/// commentary, a dub, a description, or a track whose language differs from that of every wider track.
bool isOtherVersion(const Container& container, const AVStream& stream) {
    const auto languageOf = [](const AVStream& track) {
        const std::string code = textTag(track.metadata, "language");
        return code == "und" || code == "zxx" || code == "mul" ? "" : code; // these name no one language
    };
    const std::string language = languageOf(stream);
    bool hasWider = false;
    bool differs = !language.empty();
    for (int index = 0; index < container.streamCount(); ++index) {
        if (const AVStream& other = container.stream(index); other.codecpar->ch_layout.nb_channels > 2) {
            hasWider = true;
            differs = differs && !languageOf(other).empty() && languageOf(other) != language;
        }
    }
    constexpr int kVersions = AV_DISPOSITION_COMMENT | AV_DISPOSITION_DUB | AV_DISPOSITION_VISUAL_IMPAIRED;
    return hasWider && stream.codecpar->ch_layout.nb_channels <= 2 &&
           (differs || (stream.disposition & kVersions) != 0);
}

std::string nameOf(const AVStream& stream) {
    std::string name = textTag(stream.metadata, "title");
    name = name.empty() ? textTag(stream.metadata, "handler_name") : name;
    std::erase_if(name, [](unsigned char letter) { return letter < ' '; });
    return name == "SoundHandler" ? "" : tags::trimmed(shortened(name, 80));
}

} // namespace

void readLabels(const tags::FileTags& file, std::uint64_t mask, TrackInfo& track) {
    applyFileTags(file, track);
    // Speakers are taken from the mask, which describes the channels as they are decoded.
    if (const auto own = file.tracks.find(0);
        own != file.tracks.end() && isLayoutOfField(own->second.coreAudioLayout)) {
        applyCoreAudioLayout(own->second.coreAudioLayout.value(), track);
    }
    applyMask(mask, track);
}

void readLabels(const Container& container, const AVStream& stream, TrackInfo& track) {
    const AVDictionary* metadata = container.format().metadata;
    tags::FileTags file = container.file().tags();
    if (file.bextDescription.empty() &&
        file.codingHistory.empty()) { // FFmpeg carries them into other containers
        file.bextDescription = textTag(metadata, "comment");
        file.codingHistory = textTag(metadata, "coding_history");
    }
    for (const AVDictionary* place : std::array<const AVDictionary*, 2>{stream.metadata, metadata}) {
        for (const char* key : {"spatial-audio", "spatial_audio", "comment", "description"}) {
            file.comment += '\n' + textTag(place, key);
        }
    }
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
    applyFileTags(file, track);
    applyTrackName(track);
    // FFmpeg writes the Core Audio layout that has the same speakers, but leaves the channels in WAV's order.
    const std::optional<tags::CoreAudioLayout>& apple = own.coreAudioLayout;
    if (isLayoutOfField(apple) ||
        (apple && track.codec.starts_with("pcm_") && !textTag(metadata, "encoder").starts_with("Lavf"))) {
        applyCoreAudioLayout(apple.value(), track);
    } else if (const AVChannelLayout& decoded = stream.codecpar->ch_layout; file.channelMask == 0) {
        applyMask(decoded.order == AV_CHANNEL_ORDER_NATIVE ? decoded.u.mask : 0, track);
    } else {
        applyMask(file.channelMask, track);
    }
    track.isFromLibsndfile =
        (textTag(stream.metadata, "encoder") + textTag(metadata, "encoder")).find("libsndfile") !=
        std::string::npos;
    if (own.isAlternative ||
        (track.role == Role::Unknown && !own.sand && isOtherVersion(container, stream))) {
        track.role = Role::FoldDown;
    } else if (own.sand && track.channels() <= 2) {
        track.role = Role::HeadLocked;
    } else if (own.sand) {
        track.warnings.push_back(
            {"unfit-tag", "A SAND box marks all " + std::to_string(track.channels()) + " channels of " +
                              quotedName(track.path) +
                              " as head-locked. Only mono or stereo can be, so it is passed over."});
    }
}

} // namespace periphon
