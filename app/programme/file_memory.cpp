#include "app/programme/file_memory.h"

#include "app/paths.h"
#include "app/project/choice_text.h"
#include "app/short_hash.h"

#include <QSettings>

namespace periphon {
namespace {

QString subjectOf(const std::filesystem::path& file) {
    std::error_code error;
    return toText(weakly_canonical(absolute(file, error), error));
}

QString subjectOf(const std::filesystem::path& picture, const std::filesystem::path& sound) {
    return subjectOf(picture) + "\n" + subjectOf(sound);
}

// A path cannot be a group's name, since its slashes would nest.
QString groupOf(const QString& subject) {
    return shortHashOf(subject);
}

} // namespace

MediaRequest FileMemory::recall(MediaRequest request) const {
    const QSettings file(store_, QSettings::IniFormat);
    const auto value = [&](const QString& subject, const char* key) {
        return file.value(groupOf(subject) + "/" + key).toString();
    };
    const QString sound = subjectOf(request.soundFile());
    if (request.sound.tracks.empty()) {
        request.sound.tracks = tracksFromText(value(sound, "track")).value_or(std::vector<int>());
        if (!request.sound.interpretation) {
            request.sound.interpretation = interpretationFromKey(plainKey(value(sound, "format")));
            request.sound.yieldsToTag =
                request.sound.interpretation && value(sound, "until-tagged") == "true";
        }
    }
    if (!request.sound.channelOrder) {
        request.sound.channelOrder = channelOrderFromKey(plainKey(value(sound, "channel-order")));
    }
    const QString film = subjectOf(request.media);
    // A turn from version 0.1 may be the user's own correction of what is now read from the file.
    if (!request.sound.interpretation && recallTurn(request) != Turn() &&
        value(subjectOf(request.media, request.soundFile()), "turn-version").isEmpty()) {
        request.sound.ignoresSignal = true;
    }
    request.picture =
        request.picture.over({.projection = projectionFromKey(plainKey(value(film, "projection"))),
                              .stereo = stereoFromKey(plainKey(value(film, "stereo"))),
                              .eye = eyeFromKey(plainKey(value(film, "eye"))),
                              .fisheyeField = fisheyeFieldFromText(value(film, "fisheye-field")),
                              .pose = poseUseFromKey(plainKey(value(film, "pose"))),
                              .matrix = matrixFromKey(plainKey(value(film, "colour")))});
    request.offset = request.offset
                         ? request.offset
                         : offsetFromText(value(subjectOf(request.media, request.soundFile()), "offset"));
    return request;
}

void FileMemory::remember(const std::filesystem::path& soundFile, const SoundChoice& choice) const {
    store(subjectOf(soundFile), {{"format", interpretationText(choice.interpretation)},
                                 {"until-tagged", choice.interpretation && choice.yieldsToTag ? "true" : ""},
                                 {"track", tracksText(choice.tracks)},
                                 {"channel-order", keyText(choice.channelOrder)}});
}

void FileMemory::remember(const std::filesystem::path& pictureFile, const PictureChoice& choice) const {
    store(subjectOf(pictureFile), {{"projection", keyText(choice.projection)},
                                   {"stereo", keyText(choice.stereo)},
                                   {"eye", keyText(choice.eye)},
                                   {"fisheye-field", fisheyeFieldText(choice.fisheyeField)},
                                   {"pose", keyText(choice.pose)},
                                   {"colour", keyText(choice.matrix)}});
}

void FileMemory::remember(const std::filesystem::path& pictureFile, const std::filesystem::path& soundFile,
                          const Offset& offset) const {
    store(subjectOf(pictureFile, soundFile), {{"offset", offset.amount != 0 ? offsetText(offset) : ""}});
}

Turn FileMemory::recallTurn(const MediaRequest& request) const {
    const QSettings file(store_, QSettings::IniFormat);
    // Commas that were typed without quotes make a list.
    const auto value = [&](const char* key) {
        return file.value(groupOf(subjectOf(request.media, request.soundFile())) + "/" + key)
            .toStringList()
            .join(',');
    };
    return {poseFromText(value("turn")).value_or(Pose()),
            mirrorsFromText(value("mirror")).value_or(Turn().mirrored)};
}

void FileMemory::remember(const MediaRequest& request, const Turn& turn) const {
    store(subjectOf(request.media, request.soundFile()),
          {{"turn", turn.pose != Pose() ? poseText(turn.pose) : ""},
           {"mirror", mirrorsText(turn.mirrored)},
           {"turn-version",
            turn != Turn() && !request.sound.ignoresSignal ? QString::number(kFormatVersion) : ""}});
}

void FileMemory::rememberChanges(const Project& before, const Project& after) const {
    const MediaRequest& was = before.request;
    const MediaRequest& now = after.request;
    if (after.isDemo || after.origin.isNamed || was.media != now.media || was.audio != now.audio) {
        return;
    }
    if (was.sound != now.sound) {
        remember(now.soundFile(), now.sound);
    }
    if (was.picture != now.picture) {
        remember(now.media, now.picture);
    }
    if (was.offset != now.offset) {
        remember(now.media, now.soundFile(), now.offset.value_or(Offset()));
    }
    if (before.mix.turn != after.mix.turn || was.sound.ignoresSignal != now.sound.ignoresSignal) {
        remember(now, after.mix.turn);
    }
}

void FileMemory::store(const QString& subject, const Values& values) const {
    QSettings file(store_, QSettings::IniFormat);
    file.setValue("version", std::max(file.value("version").toInt(), kFormatVersion));
    file.beginGroup(groupOf(subject));
    file.remove("file");
    for (const auto& [key, value] : values) {
        if (value.isEmpty()) {
            file.remove(key);
        } else {
            file.setValue(key, value);
        }
    }
    if (!file.childKeys().isEmpty()) {
        file.setValue("file", subject); // for people who read it
    }
}

} // namespace periphon
