#include "engine/deliver/extras.h"

#include "engine/base/text.h"
#include "engine/base/wording.h"
#include "engine/formats/channel_names.h"
#include "engine/probe/sound/track_choice.h"
#include "engine/read/container.h"
#include "engine/read/inventory.h"

#include <set>
#include <sstream>

namespace periphon {
namespace {

using Keys = std::set<std::string>;

bool isCredit(const std::string& key) {
    static const Keys keys{"title", "artist", "album", "copyright", "date", "genre"};
    return keys.contains(key);
}

/// Whether FFmpeg's muxer writes this tag in a form that players read.
bool holdsTag(ContainerType wrapping, const std::string& key) {
    static const Keys inMov{"make", "model"};
    static const Keys inMp4{"album_artist", "composer", "description", "synopsis", "keywords",
                            "grouping",     "lyrics",   "show",        "network",  "episode_id"};
    return isCredit(key) || key == "comment" || key == "creation_time" ||
           (wrapping != ContainerType::Mp4 && inMov.contains(key)) ||
           (wrapping != ContainerType::Mov && inMp4.contains(key));
}

/// Technical tags describe the old file's coding, or are written anew.
bool isTechnical(const std::string& key) {
    static const Keys keys{"major_brand",     "minor_version", "compatible_brands",
                           "encoder",         "vendor_id",     "handler_name",
                           "duration",        "bps",           "number_of_frames",
                           "number_of_bytes", "timecode",      "spherical-video",
                           "stereo_mode",     "rotate",        "fb360"};
    const std::size_t stem =
        key.size() > 4 && key[key.size() - 4] == '-' ? key.size() - 4 : key.size(); // "bps-eng"
    return keys.contains(key.substr(0, stem)) || key.starts_with("_statistics_");
}

Metadata metadataOf(const AVDictionary* dictionary) {
    Metadata all;
    for (const AVDictionaryEntry* entry = nullptr;
         (entry = av_dict_get(dictionary, "", entry, AV_DICT_IGNORE_SUFFIX)) != nullptr;) {
        if (const std::string key = tags::lowerCase(entry->key); *entry->value != 0 && !isTechnical(key)) {
            all[key] = entry->value;
        }
    }
    Metadata distinct;
    for (const auto& [key, value] : all) { // FFmpeg repeats a tag under its language
        const auto plain = all.find(key.substr(0, key.rfind('-')));
        if (plain == all.end() || plain->first == key || plain->second != value) {
            distinct[key] = value;
        }
    }
    return distinct;
}

TrackLabel labelOf(const AVStream& stream) {
    TrackLabel label{tags::lowerCase(textTag(stream.metadata, "language")), {}, stream.disposition};
    label.language = label.language.substr(0, label.language.find('-'));
    if (label.language == "und" || label.language.size() != 3 ||
        !std::ranges::all_of(label.language, [](char letter) { return letter >= 'a' && letter <= 'z'; })) {
        label.language.clear();
    }
    for (const char* key : {"title", "name", "handler_name"}) {
        const std::string text = tags::trimmed(textTag(stream.metadata, key));
        label.title = label.title.empty() && !text.ends_with("Handler") ? text : label.title;
    }
    return label;
}

bool isTextSubtitles(AVCodecID codec) {
    const AVCodecDescriptor* kind = avcodec_descriptor_get(codec);
    return kind != nullptr && (kind->props & AV_CODEC_PROP_TEXT_SUB) != 0 && codec != AV_CODEC_ID_EIA_608 &&
           avcodec_find_decoder(codec) != nullptr;
}

bool holdsSound(ContainerType wrapping, const Container& film, const AVStream& stream) {
    static const Keys inBoth{"aac", "alac", "ac3", "eac3", "mp3"};
    static const Keys inMov{"pcm_s16le", "pcm_s16be", "pcm_s24le", "pcm_s24be",
                            "pcm_s32le", "pcm_s32be", "pcm_f32le", "pcm_f32be"};
    const AVCodecParameters& codec = *stream.codecpar;
    const std::string name = avcodec_get_name(codec.codec_id);
    const std::optional<tags::OpusHeader> opus = film.opusHeaderOf(stream);
    return codec.ch_layout.nb_channels > 0 && codec.sample_rate >= (name == "mp3" ? 16000 : 1) &&
           (inBoth.contains(name) ||
            (wrapping == ContainerType::Mov ? inMov.contains(name) : opus && !opus->demixing));
}

/// The film's own main sound, with any pair that is marked as a part of it.
std::vector<TrackInfo> ownSoundOf(const std::filesystem::path& film) {
    const std::vector<TrackInfo> tracks = takeInventory(film).tracks;
    try {
        TrackSet set =
            tracks.empty() ? TrackSet() : chooseTracks(tracks, trackOptionsOf(tracks).at(0).tracks);
        if (set.pair && set.pair->role != TrackInfo::Role::HeadLocked) {
            set.pair.reset();
        }
        return set.all();
    } catch (const InputError&) { // no track can be played, so none is the main one
        return {};
    }
}

bool isAmong(const std::vector<TrackInfo>& tracks, const std::filesystem::path& film,
             const AVStream& stream) {
    const bool isIamf = stream.codecpar->codec_tag == MKTAG('i', 'a', 'm', 'f');
    return std::ranges::any_of(tracks, [&](const TrackInfo& track) {
        return track.path == film && (track.iamf ? isIamf : track.streamIndex == stream.index);
    });
}

/// Null for a file that only another reader can open.
std::unique_ptr<Container> openForTags(const std::filesystem::path& file) {
    try {
        return std::make_unique<Container>(file);
    } catch (const InputError&) {
        return nullptr;
    }
}

std::vector<Chapter> chaptersOf(const Container& file, double origin) {
    std::vector<Chapter> chapters;
    for (const AVChapter* chapter : std::span(file.format().chapters, file.format().nb_chapters)) {
        const auto secondsOf = [&](std::int64_t time) {
            return std::clamp(static_cast<double>(time) * av_q2d(chapter->time_base) - origin, 0.0,
                              kLongestSeconds);
        };
        chapters.push_back({secondsOf(chapter->start), secondsOf(std::max(chapter->start, chapter->end)),
                            textTag(chapter->metadata, "title")});
    }
    std::ranges::stable_sort(chapters, {}, &Chapter::start);
    return chapters;
}

/// Field recorders name their channels in lines such as "zTRK1=W", and Mach1 its format. Either would
/// mislabel a delivery's.
std::string withoutChannelNames(const std::string& comment) {
    std::string rest;
    std::istringstream lines(comment);
    for (std::string line; std::getline(lines, line);) {
        const bool namesAChannel = line.find("TRK") == 1 && line.find('=') != std::string::npos;
        rest += namesAChannel || tags::mach1Tag(line) ? "" : line + '\n';
    }
    return tags::trimmed(rest);
}

class ExtrasFinder {
public:
    ExtrasFinder(const PictureInfo& picture, const std::optional<SoundInfo>& sound, ContainerType wrapping,
                 std::string singleTrackReason)
        : picture_(picture), wrapping_(wrapping), singleTrackReason_(std::move(singleTrackReason)),
          film_(picture.path),
          delivered_(sound ? sound->tracks.all() : std::vector<TrackInfo>()), extras_{picture.path,
                                                                                      picture.origin} {}

    Extras find() {
        if (!picture_.isStill) {
            film_.findStreamInfo();
            replaced_ = delivered_.empty() || delivered_.front().path == picture_.path
                            ? replaced_
                            : ownSoundOf(picture_.path);
            for (int index = 0; index < film_.streamCount(); ++index) {
                sortStream(film_.stream(index));
            }
            sortTags();
            extras_.chapters = chaptersOf(film_, picture_.origin);
        }
        takeLabelsOfSoundFile();
        const std::string container = keyAmong(std::array{"a .mov", "an .mp4", "an .mkv"}, wrapping_);
        tell("replaced-sound", Reason::Replaced, "The new sound replaces the film's ", ".");
        tell("loses-sound-tracks", Reason::OneSound, singleTrackReason_ + " Left out: ", ".");
        tell("loses-tracks", Reason::Coding,
             "Left out, since " + container + " cannot hold that coding: ", ".");
        tell("loses-other-tracks", Reason::Kind,
             "Left out, since only one picture, sound and subtitles are delivered: ", ".");
        tell("loses-tags", Reason::Tag, "Left out, since " + container + " has no usual place for it: ", ".");
        tell("loses-location", Reason::Private, "Left out, since it tells where the film was shot: ", ".");
        tell("loses-styling", Reason::Styling, "Only the text and simple styles are kept, and not ", ".");
        return extras_;
    }

private:
    enum class Reason { Replaced, OneSound, Coding, Kind, Tag, Private, Styling };

    void tell(const char* code, Reason reason, const std::string& before, const char* after) {
        if (const std::vector<std::string>& names = omitted_[reason]; !names.empty()) {
            extras_.losses.push_back({code, before + listed(names) + after});
            extras_.leftOut.insert(extras_.leftOut.end(), names.begin(), names.end());
        }
    }

    /// 'sound track 2 (aac, ger, "Commentary")'
    std::string nameOf(const AVStream& stream, const TrackLabel& label) {
        const AVCodecParameters& codec = *stream.codecpar;
        const std::string kind = codec.codec_type == AVMEDIA_TYPE_VIDEO        ? "picture track"
                                 : codec.codec_type == AVMEDIA_TYPE_AUDIO      ? "sound track"
                                 : codec.codec_type == AVMEDIA_TYPE_SUBTITLE   ? "subtitle track"
                                 : codec.codec_type == AVMEDIA_TYPE_ATTACHMENT ? "attachment"
                                                                               : "data track";
        std::array<char, AV_FOURCC_MAX_STRING_SIZE> tag{};
        const bool goesByTag = codec.codec_tag != 0 &&
                               (codec.codec_id == AV_CODEC_ID_NONE || codec.codec_type == AVMEDIA_TYPE_DATA);
        std::string facts =
            goesByTag ? av_fourcc_make_string(tag.data(), codec.codec_tag) : avcodec_get_name(codec.codec_id);
        facts += (stream.disposition & AV_DISPOSITION_ATTACHED_PIC) != 0 ? ", cover art" : "";
        facts += label.language.empty() ? "" : ", " + label.language;
        const std::string title = label.title.empty() ? textTag(stream.metadata, "filename") : label.title;
        facts += title.empty() ? "" : ", \"" + title + "\"";
        return kind + " " + std::to_string(++counts_[kind]) + " (" + facts + ")";
    }

    void sortStream(const AVStream& stream) {
        const AVCodecParameters& codec = *stream.codecpar;
        const bool holdsChapters = codec.codec_type == AVMEDIA_TYPE_DATA && stream.discard == AVDISCARD_ALL &&
                                   film_.format().nb_chapters > 0;
        if (holdsChapters || codec.codec_tag == MKTAG('t', 'm', 'c', 'd')) { // both are written anew
            return;
        }
        const Extras::Track track{stream.index, labelOf(stream), nameOf(stream, labelOf(stream))};
        if (codec.codec_type == AVMEDIA_TYPE_VIDEO) {
            sortPicture(stream, track);
        } else if (codec.codec_type == AVMEDIA_TYPE_AUDIO) {
            sortSound(stream, track);
        } else if (codec.codec_type != AVMEDIA_TYPE_SUBTITLE) {
            omitted_[Reason::Kind].push_back(track.name);
        } else if (isTextSubtitles(codec.codec_id)) {
            keep(stream, track);
            if (codec.codec_id == AV_CODEC_ID_ASS || codec.codec_id == AV_CODEC_ID_WEBVTT) {
                omitted_[Reason::Styling].push_back("the layout of " + track.name);
            }
        } else {
            omitted_[Reason::Coding].push_back(track.name);
        }
    }

    void sortPicture(const AVStream& stream, const Extras::Track& track) {
        if (&stream == &film_.pictureStream(picture_.trackNumber)) {
            extras_.picture = track.label;
            omitTagsOf(stream, track);
            if (!sideDataOf(stream, AV_PKT_DATA_DOVI_CONF).empty()) {
                omitted_[Reason::Tag].emplace_back("the picture's Dolby Vision configuration");
            }
        } else if (picture_.stacking == PictureInfo::Stacking::None ||
                   &stream != &film_.pictureStream(picture_.secondTrackNumber)) {
            omitted_[Reason::Kind].push_back(track.name);
        }
    }

    void sortSound(const AVStream& stream, const Extras::Track& track) {
        if (isAmong(delivered_, picture_.path, stream)) {
            if (isAmong({delivered_.front()}, picture_.path, stream)) {
                extras_.sound = {track.label.language, track.label.title};
            } else if ((!track.label.language.empty() && track.label.language != extras_.sound.language) ||
                       !track.label.title.empty()) {
                omitted_[Reason::Tag].push_back("the labels of " + track.name +
                                                " (now part of the main sound)");
            }
            omitTagsOf(stream, track);
        } else if (isAmong(replaced_, picture_.path, stream)) {
            extras_.sound.language =
                extras_.sound.language.empty() ? track.label.language : extras_.sound.language;
            omitted_[Reason::Replaced].push_back(track.name);
        } else if (!singleTrackReason_.empty()) {
            omitted_[Reason::OneSound].push_back(track.name);
        } else if (holdsSound(wrapping_, film_, stream)) {
            keep(stream, track);
        } else {
            omitted_[Reason::Coding].push_back(track.name);
        }
    }

    void keep(const AVStream& stream, const Extras::Track& track) {
        extras_.tracks.push_back(track);
        omitTagsOf(stream, track);
    }

    void omitTagsOf(const AVStream& stream, const Extras::Track& track) {
        for (const auto& [key, value] : metadataOf(stream.metadata)) {
            const bool isKept = key == "language" ? value == "und" || !track.label.language.empty()
                                                  : key == "title" || key == "name" || key == "creation_time";
            if (!isKept) {
                omitted_[Reason::Tag].push_back("the tag \"" + key + "\" of " + track.name);
            }
        }
    }

    void sortTags() {
        for (const auto& [key, value] : metadataOf(film_.format().metadata)) {
            if (holdsTag(wrapping_, key)) {
                if (const std::string kept = key == "comment" ? withoutChannelNames(value) : value;
                    !kept.empty()) {
                    extras_.tags[key] = kept;
                }
            } else {
                const bool isPlace =
                    key.find("location") != std::string::npos || key.find("gps") != std::string::npos;
                omitted_[isPlace ? Reason::Private : Reason::Tag].push_back("the tag \"" + key + "\"");
            }
        }
    }

    /// A separate sound brings its language, and any credits that the film lacks.
    void takeLabelsOfSoundFile() {
        if (delivered_.empty() || delivered_.front().path == picture_.path) {
            return;
        }
        const TrackInfo& track = delivered_.front();
        extras_.tags.merge(labelsIn(track.path).credits);
        if (const std::unique_ptr<Container> file = openForTags(track.path);
            file && track.streamIndex < file->streamCount()) {
            const std::string language = labelOf(file->stream(track.streamIndex)).language;
            extras_.sound.language = language.empty() ? extras_.sound.language : language;
        }
    }

    const PictureInfo& picture_;
    ContainerType wrapping_;
    std::string singleTrackReason_;
    Container film_;
    std::vector<TrackInfo> delivered_;
    std::vector<TrackInfo> replaced_;
    Extras extras_;
    std::map<Reason, std::vector<std::string>> omitted_;
    std::map<std::string, int> counts_;
};

} // namespace

std::string Extras::description() const {
    std::vector<std::string> names;
    std::ranges::transform(tracks, std::back_inserter(names), &Track::name);
    if (!chapters.empty()) {
        names.push_back(std::to_string(chapters.size()) + (chapters.size() == 1 ? " chapter" : " chapters"));
    }
    for (const auto& [key, value] : tags) {
        if (key != "creation_time") {
            names.push_back("the " + key);
        }
    }
    return names.empty() ? "" : listed(names);
}

std::vector<Warning> Extras::reminder() const {
    return leftOut.empty()
               ? std::vector<Warning>()
               : std::vector<Warning>{{"left-out", "Not in the new file: " + listed(leftOut) + "."}};
}

void Extras::cutTo(double start, double end) {
    origin += start;
    duration = end - start;
    std::erase_if(chapters,
                  [&](const Chapter& chapter) { return chapter.end <= start || chapter.start >= end; });
    for (Chapter& chapter : chapters) {
        chapter.start = std::max(0.0, chapter.start - start);
        chapter.end = std::min(chapter.end, end) - start;
    }
}

Extras findExtras(const PictureInfo& picture, const std::optional<SoundInfo>& sound, ContainerType wrapping,
                  const std::string& singleTrackReason) {
    return ExtrasFinder(picture, sound, wrapping, singleTrackReason).find();
}

DeliveryLabels labelsIn(const std::filesystem::path& file) {
    const std::unique_ptr<Container> container = openForTags(file);
    if (!container) {
        return {};
    }
    Metadata all = metadataOf(container->format().metadata);
    if (container->isFormat("ogg") && container->streamCount() > 0) { // its tags lie in the stream
        all.merge(metadataOf(container->stream(0).metadata));
    }
    const std::string description = withoutChannelNames(all["comment"]);
    std::erase_if(all, [](const auto& tag) { return !isCredit(tag.first); });
    return {.credits = all, .description = description, .markers = chaptersOf(*container, 0)};
}

} // namespace periphon
