#include "app/paths.h"
#include "app/project/changes.h"
#include "app/project/choice_text.h"
#include "app/project/project_file.h"
#include "app/project/project_json.h"
#include "app/short_hash.h"
#include "engine/base/file_name.h"
#include "engine/base/keys.h"
#include "engine/deliver/export_plan.h"
#include "engine/sphere/harmonics.h"

#include <QSet>

namespace periphon {
namespace {

Degrees angleIn(const JsonReader& json, const char* key, double most = kMostDegrees) {
    return Degrees(json.number(key, -most, most));
}

Direction directionIn(const JsonReader& json) {
    return {angleIn(json, "azimuth"), angleIn(json, "elevation", 90)};
}

std::optional<int> colourIn(const JsonReader& json) {
    return json.choice("colour", [](const std::string& key) { return fromKey<int>(kColourKeys, key); });
}

SoundChoice soundChoiceIn(const JsonReader& json) {
    return {json.choice("format", interpretationFromKey),
            json.choice("track", fromText<tracksFromText>).value_or(std::vector<int>()),
            json.choice("channel_order", channelOrderFromKey), json.flag("until_tagged"),
            !json.flag("format_from_signal", true)};
}

std::optional<Degrees> fisheyeFieldIn(const JsonReader& json) {
    return json.has("fisheye_field")
               ? std::optional(
                     Degrees(json.number("fisheye_field", kNarrowestFisheye.value(), kWidestFisheye.value())))
               : std::nullopt;
}

/// Sorts the keys and drops duplicates, since the file may have been edited by hand.
template <typename Value, typename Read>
void readKeys(const JsonReader& json, const QString& name, Lane<Value>& lane, Read valueIn) {
    for (const JsonReader& key : json.list(name, kMostKeys)) {
        lane.keys.push_back({key.number("time", 0, kLatestSeconds), valueIn(key)});
    }
    std::ranges::stable_sort(lane.keys, {}, &Key<Value>::seconds);
    lane.keys.erase(
        std::unique(lane.keys.begin(), lane.keys.end(),
                    [](const Key<Value>& a, const Key<Value>& b) { return a.seconds == b.seconds; }),
        lane.keys.end());
}

Stem stemIn(const JsonReader& json, int id) {
    Stem stem{{id, json.path("file"), json.flag("bed"), soundChoiceIn(json),
               json.number("start", -kLatestSeconds, kLatestSeconds), json.flag("head_locked")},
              json.text("name").toStdString(),
              colourIn(json).value_or((id - 1) % std::ssize(kColourKeys)),
              json.flag("mute"),
              json.flag("hidden"),
              {directionIn(json)}};
    if (stem.sound.file.empty()) {
        json.fail("file", "is missing");
    }
    stem.name = json.has("name") ? stem.name : utf8Of(stem.sound.file.stem());
    const JsonReader keys = json.object("keys");
    readKeys(keys, "direction", stem.direction, directionIn);
    for (const FaderRange& range : kFaders) {
        const auto valueIn = [&](const JsonReader& holder, const char* key) {
            return holder.number(key, range.lowest, range.highest, range.usual);
        };
        stem.lane(range.fader).resting = valueIn(json, range.key);
        readKeys(keys, range.key, stem.lane(range.fader),
                 [&](const JsonReader& key) { return valueIn(key, "value"); });
    }
    return stem;
}

LimiterSettings limiterIn(const JsonReader& json) {
    using Limits = LimiterSettings;
    const LimiterSettings usual;
    return {
        json.flag("on"),
        json.number("threshold", -Limits::kWidestDecibels, Limits::kWidestDecibels, usual.thresholdDecibels),
        json.number("ceiling", Limits::kLowestDecibels, 0, usual.ceilingDecibels),
        json.flag("link"),
        json.number("release", Limits::kShortestRelease, Limits::kLongestRelease, usual.releaseMilliseconds),
        json.flag("auto_release", usual.releasesAutomatically)};
}

RoomSettings roomIn(const JsonReader& json) {
    const RoomSettings usual;
    const SoundChoice format = soundChoiceIn(json);
    return {{plainKey(json.text("name")), json.path("file"), format.interpretation, format.yieldsToTag,
             format.ignoresSignal},
            json.number("level", RoomSettings::kLowestDecibels, RoomSettings::kHighestDecibels),
            json.number("wet", 0, 1),
            json.number("spread", 0, 1, usual.spread)};
}

MixSettings mixIn(const JsonReader& json) {
    const JsonReader turner = json.object("turner");
    MixSettings mix{{{angleIn(turner, "yaw"), angleIn(turner, "pitch"), angleIn(turner, "roll")},
                     turner.choice("mirror", fromText<mirrorsFromText>).value_or(Turn().mirrored)},
                    json.among("youtube_eq", kYoutubeEqKeys, YoutubeEq::Off),
                    limiterIn(json.object("limiter")),
                    {},
                    roomIn(json.object("room")),
                    static_cast<int>(json.number("order", 0, kMaxOrder)),
                    json.among("overhang", kOverhangKeys, Overhang::CutStems)};
    for (const JsonReader& stem : json.list("stems", kMostStems)) {
        mix.stems.push_back(stemIn(stem, static_cast<int>(mix.stems.size()) + 1));
    }
    return mix;
}

Viewpoint viewIn(const JsonReader& json) {
    return {directionIn(json), angleIn(json, "roll"),
            Degrees(json.number("field", Viewpoint::kNarrowestField.value(), Viewpoint::kWidestField.value(),
                                Viewpoint::kUsualField.value()))};
}

Note noteIn(const JsonReader& json) {
    Note note{
        json.text("id"),     json.number("time", 0, kLatestSeconds),      viewIn(json),     json.text("text"),
        json.text("author"), colourIn(json).value_or(Note::kUsualColour), json.flag("done")};
    note.endAt(json.number("end", 0, kLatestSeconds));
    for (const JsonReader& item :
         json.list("replies", 4 * Note::kMostReplies)) { // merging can pass the limit
        Reply& reply =
            note.replies.emplace_back(Reply{item.text("id"), item.text("author"), item.text("text")});
        reply.id = reply.id.isEmpty() ? shortHashOf(reply.author + reply.text) : reply.id;
    }
    return note;
}

/// A note with no id gets one from its time and direction, so that every reader gives it the same id.
std::vector<Note> notesIn(const JsonReader& json) {
    constexpr int kMostMerged = 4 * Note::kMost;
    std::vector<Note> notes;
    QSet<QString> ids;
    for (const JsonReader& item : json.list("notes", kMostMerged)) {
        Note note = noteIn(item);
        if (note.id.isEmpty()) {
            note.id = shortHashOf(QString("%1 %2 %3")
                                      .arg(note.seconds, 0, 'f', 3)
                                      .arg(note.view.look.azimuth.value())
                                      .arg(note.view.look.elevation.value()));
        }
        if (ids.contains(note.id)) {
            note.id = shortHashOf(note.id + QString::number(notes.size()));
        }
        ids << note.id;
        notes.push_back(note);
    }
    std::ranges::stable_sort(notes, {}, &Note::seconds);
    return notes;
}

Review reviewIn(const JsonReader& json) {
    Review review{notesIn(json)};
    const auto point = [&](const char* key) {
        return json.has(key) ? std::optional(json.number(key, 0, kLatestSeconds)) : std::nullopt;
    };
    review.stretch = {point("in"), point("out")};
    if (review.stretch.out && review.stretch.out <= review.stretch.in.value_or(0)) {
        json.fail("out", "must be later than the in point");
    }
    readKeys(json, "looks", review.looks, viewIn);
    return review;
}

DeliverySet deliveriesIn(const JsonReader& json) {
    DeliverySet set{.folder = json.path("delivery_folder")};
    for (const JsonReader& row : json.list("deliveries", Deliverable::kMost)) {
        if (row.text("kind").isEmpty()) {
            row.fail("kind", "is missing");
        }
        const Deliverable usual;
        set.changed.push_back(
            {row.among("kind", Deliverable::kKindKeys, usual.kind), row.flag("ticked"),
             row.has("order") ? std::optional(static_cast<int>(row.number("order", 1, kMaxOrder)))
                              : std::nullopt,
             row.has("target") ? std::optional(row.number("target", Deliverable::kLowestTarget, 0))
                               : std::nullopt,
             row.among("head_locked", kHeadLockedPlaceKeys, usual.headLocked),
             row.among("container", kContainerKeys, usual.wrapping),
             row.choice("codec", iamfCodingFromKey).value_or(usual.iamfCoding),
             row.flag("float") ? WavDepth::Float32 : WavDepth::Fixed24,
             row.among("format", kOutputFormatKeys, usual.format), plainKey(row.text("name")),
             row.path("file")});
    }
    return set;
}

std::optional<FilmTiming> timingIn(const JsonReader& json) {
    constexpr double kHighestFrameRate = 1e6;
    return json.has("frame_rate") ? std::optional(FilmTiming{json.number("frame_rate", 0, kHighestFrameRate),
                                                             json.choice("start", Timecode::fromText)})
                                  : std::nullopt;
}

} // namespace

Project projectIn(const JsonReader& json) {
    const JsonReader picture = json.object("picture");
    const JsonReader sound = json.object("sound");
    Project project{
        {json.path("media"),
         sound.path("file"),
         sound.path("head_locked_file"),
         soundChoiceIn(sound),
         {picture.choice("projection", projectionFromKey), picture.choice("stereo", stereoFromKey),
          picture.choice("eye", eyeFromKey), fisheyeFieldIn(picture), !picture.flag("exif_orientation", true),
          picture.choice("pose", poseUseFromKey), picture.choice("colour", matrixFromKey)},
         sound.choice("offset", fromText<offsetFromText>)},
        json.flag("demo"),
        false,
        mixIn(json)};
    project.review = reviewIn(json);
    for (const JsonReader& render : json.list("renders", Project::kMostRenders)) {
        project.renders.push_back({render.path("file"), soundChoiceIn(render),
                                   render.flag("used") && project.usedRender() == nullptr,
                                   render.flag("apart"), render.choice("offset", fromText<offsetFromText>)});
    }
    project.deliveries = deliveriesIn(json);
    project.ignoresStamps = !sound.flag("time_stamps", true);
    project.notesTiming = timingIn(json.object("notes_taken_at"));
    if (project.request.media.empty()) {
        project.request.media = std::exchange(project.request.audio, {});
    }
    migrate(project, json);
    return project;
}

FallbackSave readFallbackSave(const std::filesystem::path& file) {
    const JsonReader json = JsonReader::ofFile(file);
    return {projectIn(json.object("based_on")), projectIn(json)};
}

Project readProject(const std::filesystem::path& file) {
    const JsonReader json = JsonReader::ofFile(file);
    if (!json.has("periphon_project")) {
        throw InputError(quotedName(file) +
                         " is not a project: it lacks \"periphon_project\", with its version.");
    }
    const bool isNewer = json.number("periphon_project", 1, INT_MAX) > kProjectVersion;
    try {
        Project project = projectIn(json);
        const std::optional<Project::Upgrade> upgrade = project.origin.upgrade;
        project.origin = json.has("recovery_of")
                             ? Project::Origin{true, json.path("recovery_of"), file, false, upgrade}
                             : Project::Origin{true, absolute(file), {}, isNewer, upgrade};
        return project;
    } catch (const InputError& error) {
        throw InputError(error.what() +
                         std::string(isNewer ? " It is from a newer version of Periphon." : ""));
    }
}

} // namespace periphon
