#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/shared_options.h"

#include <QJsonArray>
#include <QJsonObject>

namespace periphon {
namespace {

QJsonObject toJson(const MediaInfo& info) {
    QJsonArray warnings;
    for (const Warning& warning : info.warnings) {
        warnings << QJsonObject{{"code", warning.code.c_str()}, {"message", warning.message.c_str()}};
    }
    QJsonObject json{{"duration", info.duration()},
                     {"audio", QJsonValue::Null},
                     {"video", QJsonValue::Null},
                     {"warnings", warnings}};
    if (const auto& sound = info.sound) {
        json["audio"] = QJsonObject{{"format", sound->hasField() ? "ambix" : "speakers"},
                                    {"order", sound->shape.order},
                                    {"channels", sound->track.channels},
                                    {"sample_rate", sound->track.sampleRate},
                                    {"head_locked", sound->shape.headLocked},
                                    {"guessed", sound->guessed}};
    }
    if (const auto& picture = info.picture) {
        json["video"] = QJsonObject{{"width", picture->width},
                                    {"height", picture->height},
                                    {"frame_rate", picture->frameRate},
                                    {"projection", "equirectangular"},
                                    {"stereo", "mono"},
                                    {"guessed", picture->guessed}};
    }
    return json;
}

QString toLines(const Programme& programme) {
    const MediaInfo& info = programme.info();
    const auto basis = [](bool guessed) { return guessed ? "a guess" : "tagged"; };
    QStringList lines{programme.title(), QString("Length:   %1 s").arg(info.duration(), 0, 'f', 3)};
    if (const auto& sound = info.sound) {
        lines << QString("Sound:    %1 (%2); %3 channels, %4 Hz, %5")
                     .arg(programme.describeSound(), basis(sound->guessed))
                     .arg(sound->track.channels)
                     .arg(sound->track.sampleRate)
                     .arg(sound->track.codec.c_str());
    } else {
        lines << "Sound:    none";
    }
    if (const auto& picture = info.picture) {
        lines << QString("Picture:  equirectangular (%1); %2 x %3, %4 frames a second, %5")
                     .arg(basis(picture->guessed))
                     .arg(picture->width)
                     .arg(picture->height)
                     .arg(picture->frameRate, 0, 'g', 5)
                     .arg(picture->codec.c_str());
    } else {
        lines << "Picture:  none";
    }
    for (const Warning& warning : info.warnings) {
        lines << "Warning:  " + QString::fromStdString(warning.message);
    }
    return lines.join('\n');
}

int showInfo(const Arguments& arguments) {
    const Programme programme(sourceFrom(arguments));
    if (arguments.has("json")) {
        printJson(toJson(programme.info()));
    } else {
        printResult(toLines(programme));
    }
    return 0;
}

} // namespace

Command infoCommand() {
    return {"info",
            "MEDIA [--json]",
            "Says what a file is, and how that is known.",
            sourceOptions() << Option{"json", "", "print JSON"},
            1,
            showInfo};
}

} // namespace periphon
