#include "app/features/review/note_text.h"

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

QString markerText(const Note& note) {
    return ((note.isDone ? "[done] " : "") + note.text + " (" + describe(note.view.look) + ")" +
            repliesOf(note, " > "))
        .simplified();
}

} // namespace periphon
