#include "app/features/review/note_export.h"

#include "app/programme/views.h"

#include <QBuffer>
#include <QRegularExpression>

namespace periphon {
namespace {

QString labelOf(const Timebase& timebase, double seconds) {
    return QString::fromStdString(timebase.at(seconds).text());
}

QString quoted(QString text) {
    return '"' + text.replace('"', "\"\"") + '"';
}

/// A spreadsheet would run a formula, and turn digits into a number or a date; an apostrophe stops both.
QString cellOf(const QString& text) {
    static const QRegularExpression risky(
        R"(^\s*[=+\-@]|^[\t\r]|^[\d\s.,:/%eE-]*\d[\d\s.,:/%eE-]*$|^\s*(?i:true|false)\s*$)");
    return quoted(text.contains(risky) ? "'" + text : text);
}

QString asCsv(const std::vector<Note>& notes, const Timebase& timebase) {
    QString text =
        QChar(QChar::ByteOrderMark) +
        QString("number,timecode,seconds,azimuth,elevation,note\r\n"); // by the mark Excel knows UTF-8
    for (int number = 0; const Note& note : notes) {
        text += QStringList{QString::number(++number),
                            quoted(labelOf(timebase, note.seconds)),
                            QString::number(note.seconds, 'f', 3),
                            QString::number(note.view.look.azimuth.value(), 'f', 1),
                            QString::number(note.view.look.elevation.value(), 'f', 1),
                            cellOf(note.text)}
                    .join(',') +
                "\r\n";
    }
    return text;
}

QString markerName(const Note& note) {
    return (note.text + " (" + describe(note.view.look) + ")").simplified();
}

/// As its region and marker manager imports them.
QString asReaperMarkers(const std::vector<Note>& notes) {
    QString text = "#,Name,Start,End,Length\r\n";
    for (int number = 0; const Note& note : notes) {
        const auto milliseconds =
            static_cast<long long>(std::ceil(1000 * note.seconds - 1e-6)); // never in the frame before
        text += "M" + QString::number(++number) + "," + cellOf(markerName(note)) +
                QString::asprintf(",%lld:%02lld.%03lld,,\r\n", milliseconds / 60'000,
                                  milliseconds / 1000 % 60, milliseconds % 1000);
    }
    return text;
}

/// An edit list of timeline markers. Resolve's timelines start at one hour unless told otherwise, and hold
/// one marker to a frame.
QString asResolveMarkers(const std::vector<Note>& notes, Timebase timebase, const QString& title) {
    timebase.start = timebase.start.value_or(Timecode{1});
    std::map<std::int64_t, QStringList> frames;
    for (const Note& note : notes) {
        frames[frameAt(note.seconds, timebase.frameRate)] << markerName(note).replace('|', '/');
    }
    QString text = "TITLE: " + title.simplified() +
                   "\r\nFCM: " + (timebase.dropsFrames() ? "DROP FRAME" : "NON-DROP FRAME") + "\r\n\r\n";
    for (int number = 0; const auto& [frame, names] : frames) {
        const auto label = [&](std::int64_t at) {
            return labelOf(timebase, static_cast<double>(at) / timebase.frameRate);
        };
        const QString span = label(frame) + " " + label(frame + 1);
        text += QString::asprintf("%03d  001      V     C        ", ++number) + span + " " + span +
                "  \r\n |C:ResolveColorYellow |M:" + names.join(" / ") + " |D:1\r\n\r\n";
    }
    return text;
}

constexpr const char* kPageStyle = R"(
:root { color-scheme: light dark }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em }
h1 { margin: 0; font-size: 1.6em; overflow-wrap: anywhere }
h2 { margin: 0; font-size: 1.1em; font-variant-numeric: tabular-nums }
article { display: flex; flex-wrap: wrap; gap: .6em 1.4em; padding: 1.1em 0; border-top: 1px solid #8885; break-inside: avoid }
article > div { flex: 1 1 14em; min-width: 0 }
figure { position: relative; margin: 0; align-self: flex-start; max-width: 100% }
figure::after { content: ""; position: absolute; inset: 0; margin: auto; width: 22px; height: 22px;
                border: 2px solid #ffd75e; border-radius: 50%; box-shadow: 0 0 0 1px #0009 }
img { display: block; width: 400px; max-width: 100%; border-radius: 6px }
p { margin: .3em 0 1em; white-space: pre-wrap; overflow-wrap: anywhere }
small { opacity: .7; font-size: .9em }
)";

std::optional<QString> asPage(const Programme& programme, const QString& title,
                              const ProgressCallback& progress) {
    const std::vector<Note>& notes = programme.project().review.notes;
    const QString heading = "Notes on " + title.toHtmlEscaped();
    QString page = "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" "
                   "content=\"width=device-width\">\n<title>" +
                   heading + "</title>\n<style>" + kPageStyle + "</style>\n<h1>" + heading + "</h1>\n" +
                   QString("<p><small>%1 %2. Directions are from the front of the film.</small></p>\n")
                       .arg(notes.size())
                       .arg(notes.size() == 1 ? "note" : "notes");
    Views views(programme);
    for (int number = 0; const Note& note : notes) {
        QBuffer picture;
        views.at(note.seconds, note.view, {640, 360}).save(&picture, "JPEG", 82);
        page += QString("<article>\n<figure><img alt=\"The view of note %1\" "
                        "src=\"data:image/jpeg;base64,%2\"></figure>\n<div><h2>%1 · "
                        "%3</h2><small>%4</small>\n<p dir=\"auto\">%5</p></div>\n</article>\n")
                    .arg(QString::number(++number), picture.data().toBase64(),
                         labelOf(programme.info().timebase(), note.seconds), describe(note.view.look),
                         note.text.toHtmlEscaped());
        if (!progress(number)) {
            return std::nullopt;
        }
    }
    return page + "</html>\n";
}

} // namespace

QString describe(const Direction& direction) {
    const long left = std::lround(direction.azimuth.wrapped().value());
    const long up = std::lround(direction.elevation.value());
    const QString round = left == 0 ? "front"
                          : std::abs(left) == 180
                              ? "back"
                              : QString::number(std::abs(left)) + (left > 0 ? "° left" : "° right");
    return up == 0 ? round : round + ", " + QString::number(std::abs(up)) + (up > 0 ? "° up" : "° down");
}

bool exportNotes(const Programme& programme, NoteForm form, PendingFile& output,
                 const ProgressCallback& progress) {
    const std::vector<Note>& notes = programme.project().review.notes;
    if (notes.empty()) {
        throw InputError("There are no notes to export. In the window, A adds one to a project.");
    }
    const Timebase timebase = programme.info().timebase();
    const QString title = programme.request().media.empty()
                              ? programme.title()
                              : QString::fromStdString(programme.request().media.filename().string());
    const std::optional<QString> text = form == NoteForm::Csv       ? asCsv(notes, timebase)
                                        : form == NoteForm::Reaper  ? asReaperMarkers(notes)
                                        : form == NoteForm::Resolve ? asResolveMarkers(notes, timebase, title)
                                                                    : asPage(programme, title, progress);
    if (text) {
        output.commitWith(text->toStdString());
    }
    return text.has_value();
}

} // namespace periphon
