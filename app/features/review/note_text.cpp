#include "app/features/review/note_text.h"

#include <QRegularExpression>

namespace periphon {

QString describe(const Direction& direction) {
    const long left = std::lround(direction.azimuth.wrapped().value());
    const long up = std::lround(direction.elevation.value());
    const QString round = left == 0 ? "front"
                          : std::abs(left) == 180
                              ? "back"
                              : QString::number(std::abs(left)) + (left > 0 ? "° left" : "° right");
    return up == 0 ? round : round + ", " + QString::number(std::abs(up)) + (up > 0 ? "° up" : "° down");
}

QString timecodeAt(const Timebase& timebase, double seconds) {
    return QString::fromStdString(timebase.at(seconds).text());
}

QString timeOf(const Note& note, const Timebase& timebase) {
    return timecodeAt(timebase, note.seconds) +
           (note.endSeconds ? QString(", %1 s").arg(*note.endSeconds - note.seconds, 0, 'f', 1) : QString());
}

QString repliesOf(const Note& note, const QString& lead) {
    QString text;
    for (const Reply& reply : note.replies) {
        text += lead + (reply.author.isEmpty() ? "" : reply.author + ": ") + reply.text;
    }
    return text;
}

QString wellFormed(const QString& text) {
    return QString::fromUtf8(text.toUtf8());
}

QString oneLine(const QString& text) {
    static const QRegularExpression breaks(R"([\t\v]+)"); // \v is any vertical space
    return wellFormed(text).replace(breaks, " ").trimmed();
}

QString markerText(const Note& note) {
    return oneLine((note.isDone ? "[done] " : "") +
                   (note.text.trimmed() + " (" + describe(note.view.look) + ")").trimmed() +
                   repliesOf(note, " > "));
}

} // namespace periphon
