// Choices as they are typed on the command line, and stored. Parsing ignores letter case and spaces.
#pragma once

#include "engine/formats/info/media_request.h"

#include <QString>

namespace periphon {

/// The limit, positive or negative, of any angle that is typed or stored.
constexpr double kMostDegrees = 3600;

std::string plainKey(const QString& text);

/// "1+3"
QString tracksText(const std::vector<int>& tracks);
std::optional<std::vector<int>> tracksFromText(const QString& text);

/// "-40ms" or "2f"; a bare number is milliseconds.
QString offsetText(const Offset& offset);
std::optional<Offset> offsetFromText(const QString& text);

/// "30,-5,0"; angles left out at the end are 0.
QString poseText(const Pose& pose);
std::optional<Pose> poseFromText(const QString& text);

/// "195.5"; empty for no choice.
QString fisheyeFieldText(const std::optional<Degrees>& field);
std::optional<Degrees> fisheyeFieldFromText(const QString& text);

/// "left-right,up-down"
QString mirrorsText(const std::array<bool, 3>& mirrored);
std::optional<std::array<bool, 3>> mirrorsFromText(const QString& text);

/// These two are empty for no choice.
QString interpretationText(const std::optional<ChannelInterpretation>& interpretation);
template <typename Value>
QString keyText(const std::optional<Value>& value) {
    return value ? QString::fromStdString(keyOf(*value)) : QString();
}

/// Lets a parser of Qt's strings take what `plainKey` gives.
template <auto Parse>
auto fromText(const std::string& text) {
    return Parse(QString::fromStdString(text));
}

} // namespace periphon
