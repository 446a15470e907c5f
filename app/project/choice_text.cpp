#include "app/project/choice_text.h"

#include "engine/base/text_file.h"
#include "engine/formats/info/media_info.h"

#include <QRegularExpression>

namespace periphon {
namespace {

const QStringList kMirrorNames{"front-back", "left-right", "up-down"};

} // namespace

std::string plainKey(const QString& text) {
    return text.toLower().remove(' ').toStdString();
}

QString tracksText(const std::vector<int>& tracks) {
    QStringList numbers;
    for (const int track : tracks) {
        numbers << QString::number(track);
    }
    return numbers.join('+');
}

std::optional<std::vector<int>> tracksFromText(const QString& text) {
    std::vector<int> tracks;
    for (const QString& part : text.split(QRegularExpression("[+,]"))) {
        const int number = part.toInt();
        if (number < 1 || std::ranges::find(tracks, number) != tracks.end()) {
            return std::nullopt;
        }
        tracks.push_back(number);
    }
    return tracks;
}

QString offsetText(const Offset& offset) {
    return QString::number(offset.amount, 'g', 12) + (offset.inFrames ? "f" : "ms");
}

std::optional<Offset> offsetFromText(const QString& text) {
    static const QRegularExpression form(R"(^([-+]?[\d.]+)(|ms|s|f|fr|frames?)$)");
    const auto parts = form.match(text.toLower().remove(' ').replace(',', '.').replace(QChar(0x2212), '-'));
    bool valid = false;
    const Offset offset{parts.captured(1).toDouble(&valid) * (parts.captured(2) == "s" ? 1000 : 1),
                        parts.captured(2).startsWith('f')};
    return valid && std::abs(offset.seconds(kUsualFrameRate)) <= Offset::kLongestSeconds
               ? std::optional(offset)
               : std::nullopt;
}

QString poseText(const Pose& pose) {
    return QString("%1,%2,%3").arg(pose.yaw.value()).arg(pose.pitch.value()).arg(pose.roll.value());
}

std::optional<Pose> poseFromText(const QString& text) {
    // Where semicolons part the angles, commas are decimal ones.
    const QStringList parts =
        QString(text).remove(QChar(0xB0)).replace(QChar(0x2212), '-').split(text.contains(';') ? ';' : ',');
    std::array<Degrees, 3> angles;
    for (qsizetype index = 0; index < parts.size(); ++index) {
        const std::optional<double> angle = parseNumber(parts[index].trimmed().toStdString());
        if (index >= std::ssize(angles) || !angle || std::abs(*angle) > kMostDegrees) {
            return std::nullopt;
        }
        angles.at(index) = Degrees(*angle);
    }
    return Pose{angles[0], angles[1], angles[2]};
}

QString fisheyeFieldText(const std::optional<Degrees>& field) {
    return field ? QString::number(field->value()) : QString();
}

std::optional<Degrees> fisheyeFieldFromText(const QString& text) {
    const Degrees field(parseNumber(QString(text).remove(QChar(0xB0)).trimmed().toStdString()).value_or(0));
    return field < kNarrowestFisheye || kWidestFisheye < field ? std::nullopt : std::optional(field);
}

QString mirrorsText(const std::array<bool, 3>& mirrored) {
    QStringList names;
    for (std::size_t axis = 0; axis < mirrored.size(); ++axis) {
        if (mirrored.at(axis)) {
            names << kMirrorNames.at(static_cast<qsizetype>(axis));
        }
    }
    return names.join(',');
}

std::optional<std::array<bool, 3>> mirrorsFromText(const QString& text) {
    std::array<bool, 3> mirrored{};
    for (const QString& name : text.toLower().remove(' ').split(',', Qt::SkipEmptyParts)) {
        if (kMirrorNames.contains(name)) {
            mirrored.at(kMirrorNames.indexOf(name)) = true;
        } else if (name != "none") {
            return std::nullopt;
        }
    }
    return mirrored;
}

QString interpretationText(const std::optional<ChannelInterpretation>& interpretation) {
    return interpretation ? QString::fromStdString(interpretationKey(*interpretation)) : QString();
}

} // namespace periphon
