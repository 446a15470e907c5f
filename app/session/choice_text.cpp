#include "app/session/choice_text.h"

#include "engine/media/media_info.h"

#include <QRegularExpression>

namespace periphon {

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

} // namespace periphon
