#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/shared_options.h"
#include "app/paths.h"
#include "app/programme/findings.h"
#include "app/project/choice_text.h"
#include "engine/formats/info/describe.h"

#include <QJsonArray>
#include <QJsonObject>

namespace periphon {
namespace {

QJsonObject toJson(const Pose& pose) {
    return {{"yaw", pose.yaw.value() + 0.0},
            {"pitch", pose.pitch.value() + 0.0},
            {"roll", pose.roll.value() + 0.0}};
}

QJsonObject toJson(const SoundInfo& sound) {
    QJsonArray options;
    for (const TrackOption& option : sound.trackOptions) {
        options << QJsonObject{{"track", tracksText(option.tracks)}, {"label", option.label.c_str()}};
    }
    const int channels = sound.tracks.mainChannels();
    const SpeakerLayout speakers =
        channels > 2 ? speakersOf(sound.interpretation, channels) : SpeakerLayout(channels);
    return {{"format", interpretationKey({sound.interpretation.format}).c_str()},
            {"layout", sound.interpretation.format == SoundFormat::Speakers
                           ? QJsonValue(nameOf(speakers).c_str())
                           : QJsonValue::Null},
            {"order", sound.interpretation.isSpeakerFeeds() ? 0 : sound.shape().order},
            {"channels", sound.tracks.channels()},
            {"sample_rate", sound.tracks.sampleRate()},
            {"head_locked", sound.shape().headLocked},
            {"guessed", sound.basis.isGuess()},
            {"basis", describe(sound.basis).c_str()},
            {"track", tracksText(sound.trackNumbers)},
            {"tracks", options},
            {"offset", sound.offset}};
}

QJsonObject toJson(const PictureInfo& picture) {
    const Crop& crop = picture.layout.crop;
    const QJsonObject colour{{"matrix", keyText(picture.matrix)},
                             {"guessed", picture.matrixBasis.isGuess()},
                             {"basis", describe(picture.matrixBasis).c_str()}};
    QJsonArray subtitles;
    for (const SubtitleInfo& track : picture.subtitles) {
        subtitles << QJsonObject{{"codec", track.codec.c_str()},
                                 {"language", track.language.c_str()},
                                 {"name", track.name.c_str()}};
    }
    return {
        {"width", picture.width},
        {"height", picture.height},
        {"frame_rate", picture.isStill ? 0 : picture.frameRate},
        {"projection", keyOf(picture.layout.projection).c_str()},
        {"stereo", keyOf(picture.layout.stereo).c_str()},
        {"crop",
         QJsonObject{{"left", crop.left}, {"right", crop.right}, {"top", crop.top}, {"bottom", crop.bottom}}},
        {"pose", toJson(picture.layout.pose)},
        {"pose_ignored", picture.ignoresPoseTag},
        {"colour", picture.matrix ? QJsonValue(colour) : QJsonValue::Null},
        {"second_file",
         picture.secondFile.empty() ? QJsonValue::Null : QJsonValue(toText(picture.secondFile))},
        {"subtitles", subtitles},
        {"rotation", picture.layout.turn.clockwise().value() + 0.0},
        {"fisheye_field",
         picture.layout.isFisheye() ? QJsonValue(picture.layout.field.value()) : QJsonValue::Null},
        {"initial_view", toJson(picture.initialView)},
        {"guessed", picture.basis.isGuess()},
        {"basis", describe(picture.basis).c_str()}};
}

QJsonObject toJson(const MediaInfo& info) {
    QJsonArray warnings;
    for (const Warning& warning : advisedWarnings(info)) {
        warnings << QJsonObject{{"code", warning.code.c_str()}, {"message", warning.message.c_str()}};
    }
    return {{"duration", info.duration()},
            {"audio", info.sound ? QJsonValue(toJson(*info.sound)) : QJsonValue::Null},
            {"video", info.picture ? QJsonValue(toJson(*info.picture)) : QJsonValue::Null},
            {"warnings", warnings}};
}

QString toLines(const Programme& programme) {
    const MediaInfo info = programme.infoAsMixed();
    const QString indent = "\n          ";
    QStringList lines{programme.title(), QString("Length:   %1 s").arg(info.duration(), 0, 'f', 3),
                      "Sound:    " + soundFindings(programme).join(indent)};
    if (info.sound && info.sound->trackOptions.size() > 1) {
        QStringList options;
        for (const TrackOption& option : info.sound->trackOptions) {
            options << ("--track " + tracksText(option.tracks)).leftJustified(14) + " " +
                           QString::fromStdString(option.label);
        }
        lines << "Choices:  " + options.join(indent);
    }
    if (!describe(programme.mix()).isEmpty()) {
        lines << "Mix:      " + programme.describeSound() + ", " + describe(programme.mix());
    }
    lines << "Picture:  " + pictureFindings(programme).join(indent);
    if (info.picture && !info.picture->subtitles.empty()) {
        QStringList tracks;
        for (const SubtitleInfo& track : info.picture->subtitles) {
            QStringList parts{"subtitles", track.language.c_str(), track.name.c_str(), track.codec.c_str()};
            parts.removeAll(QString(""));
            tracks << parts.join(", ");
        }
        lines << "Text:     " + tracks.join(indent);
    }
    for (const Warning& warning : advisedWarnings(info)) {
        lines << "Warning:  " + QString::fromStdString(warning.message);
    }
    return lines.join('\n');
}

int showInfo(const Arguments& arguments) {
    const Programme programme = programmeFrom(arguments, projectFrom(arguments));
    printReport(arguments, toJson(programme.infoAsMixed()), toLines(programme));
    return 0;
}

} // namespace

Command infoCommand() {
    return {"info",
            "MEDIA [--json]",
            "Says what a file is, and how that is known.",
            mediaOptions() + pictureOptions() << jsonOption(),
            1,
            showInfo};
}

} // namespace periphon
