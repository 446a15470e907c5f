#include "app/paths.h"
#include "app/project/project_file.h"
#include "app/project/project_json.h"
#include "engine/base/file_name.h"
#include "engine/base/keys.h"

#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QSaveFile>

namespace periphon {
namespace {

namespace fs = std::filesystem;

/// Leaves out what is empty, so that the file stays short enough to read.
QJsonObject withoutEmpty(QJsonObject object) {
    for (auto entry = object.begin(); entry != object.end();) {
        const QJsonValue value = *entry;
        const bool isEmpty = value == QJsonValue("") || value == QJsonValue(QJsonObject()) ||
                             value == QJsonValue(QJsonArray());
        entry = isEmpty ? object.erase(entry) : entry + 1;
    }
    return object;
}

/// These two are left out while they have their usual value.
QJsonValue ifTrue(bool flag) {
    return flag ? QJsonValue(true) : "";
}

QJsonValue ifFalse(bool flag) {
    return flag ? "" : QJsonValue(false);
}

template <typename Enum, typename Keys>
QJsonValue keyUnless(Enum usual, Enum value, const Keys& keys) {
    return value != usual ? keyAmong(keys, value).c_str() : "";
}

QJsonObject toJson(const Direction& direction) {
    return {{"azimuth", direction.azimuth.value() + 0.0}, {"elevation", direction.elevation.value() + 0.0}};
}

QJsonObject toJson(const Viewpoint& view) {
    QJsonObject object = toJson(view.look);
    object["roll"] = view.roll.value() + 0.0;
    object["field"] = view.field.value();
    return object;
}

QJsonArray toJson(const std::vector<Note>& notes) {
    QJsonArray list;
    for (const Note& note : notes) {
        QJsonObject object = toJson(note.view);
        object["id"] = note.id;
        object["time"] = note.seconds;
        QJsonArray replies;
        for (const Reply& reply : note.replies) {
            replies << withoutEmpty({{"id", reply.id}, {"author", reply.author}, {"text", reply.text}});
        }
        object["author"] = note.author;
        object["colour"] = note.colour != Note::kUsualColour ? kColourKeys.at(note.colour) : "";
        object["done"] = ifTrue(note.isDone);
        object["end"] = note.endSeconds ? QJsonValue(*note.endSeconds) : "";
        object["replies"] = replies;
        object = withoutEmpty(object);
        object["text"] = note.text;
        list << object;
    }
    return list;
}

QJsonObject toJson(double value) {
    return {{"value", value}};
}

template <typename Value>
QJsonArray keysOf(const Lane<Value>& lane) {
    QJsonArray keys;
    for (const Key<Value>& key : lane.keys) {
        QJsonObject object = toJson(key.value);
        object["time"] = key.seconds;
        keys << object;
    }
    return keys;
}

QJsonObject withChoice(QJsonObject object, const SoundChoice& choice) {
    object["format"] = interpretationText(choice.interpretation);
    object["track"] = tracksText(choice.tracks);
    object["channel_order"] = keyText(choice.channelOrder);
    object["until_tagged"] = ifTrue(choice.yieldsToTag);
    object["format_from_signal"] = ifFalse(!choice.ignoresSignal);
    return withoutEmpty(object);
}

QJsonObject toJson(const FilmTiming& timing) {
    return withoutEmpty(
        {{"frame_rate", timing.frameRate}, {"start", timing.start ? timing.start->text().c_str() : ""}});
}

class Writer {
public:
    /// With no folder, paths are absolute.
    explicit Writer(fs::path folder) : folder_(std::move(folder)) {}

    QJsonObject write(const Project& project) const {
        const auto& [media, audio, headLocked, sound, picture, offset] = project.request;
        const auto& [turn, youtubeEq, limiter, stems, room, order, overhang] = project.mix;
        QJsonArray stemList;
        for (const Stem& stem : stems) {
            stemList << write(stem);
        }
        QJsonArray renders;
        for (const Project::OtherRender& render : project.renders) {
            renders << withChoice({{"file", write(render.file)},
                                   {"used", ifTrue(render.isUsed)},
                                   {"apart", ifTrue(render.staysApart)},
                                   {"offset", render.offset ? offsetText(*render.offset) : ""}},
                                  render.choice);
        }
        QJsonArray deliveries;
        for (const Deliverable& row : project.deliveries.changed) {
            deliveries << write(row);
        }
        const auto& [notes, stretch, looks] = project.review;
        return withoutEmpty(
            {{"periphon_project", kProjectVersion},
             {"demo", ifTrue(project.isDemo)},
             {"media", write(media)},
             {"picture",
              withoutEmpty({{"projection", keyText(picture.projection)},
                            {"stereo", keyText(picture.stereo)},
                            {"eye", keyText(picture.eye)},
                            {"pose", keyText(picture.pose)},
                            {"colour", keyText(picture.matrix)},
                            {"exif_orientation", ifFalse(!picture.ignoresExif)},
                            {"fisheye_field",
                             picture.fisheyeField ? QJsonValue(picture.fisheyeField->value()) : ""}})},
             {"sound", withChoice({{"file", write(audio)},
                                   {"head_locked_file", write(headLocked)},
                                   {"offset", offset ? offsetText(*offset) : ""},
                                   {"time_stamps", ifFalse(!project.ignoresStamps)}},
                                  sound)},
             {"turner", withoutEmpty({{"yaw", turn.pose.yaw.value()},
                                      {"pitch", turn.pose.pitch.value()},
                                      {"roll", turn.pose.roll.value()},
                                      {"mirror", mirrorsText(turn.mirrored)}})},
             {"youtube_eq", keyAmong(kYoutubeEqKeys, youtubeEq).c_str()},
             {"limiter", QJsonObject{{"on", limiter.isOn},
                                     {"threshold", limiter.thresholdDecibels},
                                     {"ceiling", limiter.ceilingDecibels},
                                     {"link", limiter.isLinked},
                                     {"release", limiter.releaseMilliseconds},
                                     {"auto_release", limiter.releasesAutomatically}}},
             {"order", order > 0 ? QJsonValue(order) : ""},
             {"overhang", keyUnless(Overhang::CutStems, overhang, kOverhangKeys)},
             {"deliveries", deliveries},
             {"delivery_folder", write(project.deliveries.folder)},
             {"stems", stemList},
             {"renders", renders},
             {"notes", toJson(notes)},
             {"notes_taken_at", project.notesTiming ? toJson(*project.notesTiming) : QJsonObject()},
             {"in", stretch.in ? QJsonValue(*stretch.in) : ""},
             {"out", stretch.out ? QJsonValue(*stretch.out) : ""},
             {"looks", keysOf(looks)},
             {"room", withChoice({{"name", room.choice.name.c_str()},
                                  {"file", write(room.choice.file)},
                                  {"level", room.decibels},
                                  {"wet", room.wet},
                                  {"spread", room.spread}},
                                 {.interpretation = room.choice.interpretation,
                                  .yieldsToTag = room.choice.yieldsToTag,
                                  .ignoresSignal = room.choice.ignoresSignal})}});
    }

    QString write(const fs::path& file) const { return pathAsStored(file, folder_); }

private:
    QJsonObject write(const Deliverable& row) const {
        const auto& [kind, isTicked, order, target, headLocked, wrapping, iamfCoding, depth, format, name,
                     file] = row;
        const Deliverable usual;
        return withoutEmpty({{"kind", keyAmong(Deliverable::kKindKeys, kind).c_str()},
                             {"ticked", ifTrue(isTicked)},
                             {"order", order ? QJsonValue(*order) : ""},
                             {"target", target ? QJsonValue(*target) : ""},
                             {"head_locked", keyUnless(usual.headLocked, headLocked, kHeadLockedPlaceKeys)},
                             {"container", keyUnless(usual.wrapping, wrapping, kContainerKeys)},
                             {"codec", keyUnless(usual.iamfCoding, iamfCoding, kSoundCodingKeys)},
                             {"float", ifTrue(depth == WavDepth::Float32)},
                             {"format", keyUnless(usual.format, format, kOutputFormatKeys)},
                             {"name", name.c_str()},
                             {"file", write(file)}});
    }

    QJsonObject write(const Stem& stem) const {
        QJsonObject object = toJson(stem.direction.resting);
        QJsonObject keys{{"direction", keysOf(stem.direction)}};
        for (const FaderRange& range : kFaders) {
            object[range.key] = stem.lane(range.fader).resting;
            keys[range.key] = keysOf(stem.lane(range.fader));
        }
        object["keys"] = withoutEmpty(keys);
        object["file"] = write(stem.sound.file);
        object["start"] = stem.sound.startSeconds;
        object["colour"] = kColourKeys.at(stem.colour);
        for (const auto& [key, isOn] : {std::pair{"bed", stem.sound.isBed},
                                        {"head_locked", stem.sound.isHeadLocked},
                                        {"mute", stem.isMuted},
                                        {"hidden", stem.isHidden}}) {
            object[key] = ifTrue(isOn);
        }
        object = withChoice(object, stem.sound.choice);
        object["name"] = QString::fromStdString(stem.name);
        return object;
    }

    fs::path folder_;
};

bool isNewer(const fs::path& file) {
    try {
        return JsonReader::ofFile(file).number("periphon_project", 1, INT_MAX) > kProjectVersion;
    } catch (const InputError&) {
        return false;
    }
}

Writer writerFor(const fs::path& file, Writing writing) {
    return Writer(writing == Writing::Recovery ? fs::path() : absolute(file).parent_path());
}

} // namespace

QString pathAsStored(const fs::path& file, const fs::path& folder) {
    if (file.empty() || folder.empty()) {
        return file.empty() ? QString() : toText(absolute(file));
    }
    // Prefer the lexical path, so that a link inside the folder moves with it, unless it leads to another
    // file.
    std::error_code error;
    const fs::path spelt = absolute(file).lexically_normal().lexically_proximate(folder.lexically_normal());
    const bool holds = weakly_canonical(folder / spelt, error) == weakly_canonical(absolute(file), error);
    return toText((holds ? spelt : proximate(file, folder, error)).generic_u8string());
}

void replaceFile(const fs::path& file, const QJsonObject& object) {
    const QByteArray text = QJsonDocument(object).toJson();
    if (text.size() > JsonReader::kLargestBytes) {
        throw InputError(quotedName(file) + " would be too large to open again. Delete some keys.");
    }
    QSaveFile output(toText(file));
    // It is flushed here, because Qt 6.4's commit does not notice if its own last write fails.
    if (!output.open(QFile::WriteOnly) || output.write(text) != text.size() || !output.flush() ||
        !output.commit()) {
        throw InputError(quotedName(file) + " cannot be written: " + output.errorString().toStdString() +
                         ".");
    }
}

void writeProject(const Project& project, const fs::path& file, Writing writing) {
    Project inputs = project;
    for (const fs::path* input : inputs.files()) {
        // A copy in the user's own folder is no input, and must not wait for the inputs' drive.
        if (std::error_code error; writing != Writing::Recovery && equivalent(*input, file, error)) {
            throw InputError(quotedName(file) + " is an input, and inputs are never overwritten.");
        }
    }
    if (writing == Writing::Project && isNewer(file)) {
        throw NewerProject(quotedName(file) +
                           " is from a newer version of Periphon, and may hold what this one would lose.");
    }
    const Writer writer = writerFor(file, writing);
    QJsonObject object = writer.write(project);
    if (writing == Writing::Recovery) {
        object["recovery_of"] = writer.write(project.origin.file);
    }
    replaceFile(file, object);
}

Project asStored(const Project& project, const fs::path& file, Writing writing) {
    return projectIn({writerFor(file, writing).write(project), absolute(file), {}});
}

void writeFallbackSave(const FallbackSave& fallback, const fs::path& projectFile, const fs::path& file) {
    const Writer writer = writerFor(file, Writing::Recovery);
    QJsonObject object = writer.write(fallback.changed);
    object["recovery_of"] = writer.write(projectFile);
    object["based_on"] = writer.write(fallback.base);
    replaceFile(file, object);
}

} // namespace periphon
