#include "app/features/review/note_export.h"

#include "app/features/review/marker_export.h"
#include "app/features/review/note_text.h"
#include "app/programme/views.h"
#include "app/widgets/label_colours.h"
#include "engine/base/utf8_path.h"

#include <QBuffer>

namespace periphon {
namespace {

QString asCsv(const std::vector<Note>& notes, const Timebase& timebase) {
    QString text =
        QChar(QChar::ByteOrderMark) + // Excel needs the byte order mark to read UTF-8
        QString("number,timecode,seconds,azimuth,elevation,note,author,colour,done,end,replies\r\n");
    for (int number = 0; const Note& note : notes) {
        const QStringList cells{QString::number(++number),
                                '"' + timecodeAt(timebase, note.seconds) + '"',
                                QString::number(note.seconds, 'f', 3),
                                QString::number(note.view.look.azimuth.value(), 'f', 1),
                                QString::number(note.view.look.elevation.value(), 'f', 1),
                                textCell(note.text),
                                textCell(note.author),
                                kColourKeys.at(note.colour),
                                note.isDone ? "yes" : "no",
                                note.endSeconds ? QString::number(*note.endSeconds, 'f', 3) : "",
                                textCell(repliesOf(note, "\n").trimmed())};
        text += cells.join(',') + "\r\n";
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
                border: 2px solid currentColor; border-radius: 50%; box-shadow: 0 0 0 1px #0009 }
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
        page +=
            QString("<article>\n<figure style=\"color: %6\"><img alt=\"The view of note %1\" "
                    "src=\"data:image/jpeg;base64,%2\"></figure>\n<div><h2>%1 · "
                    "%3</h2><small>%4</small>\n<p dir=\"auto\">%5</p></div>\n</article>\n")
                .arg(QString::number(++number), picture.data().toBase64(),
                     timeOf(note, programme.info().timebase()) + (note.isDone ? " · done" : ""),
                     ((note.author.isEmpty() ? "" : note.author + " · ") + describe(note.view.look))
                         .toHtmlEscaped(),
                     (note.text + repliesOf(note, "\n↳ ")).toHtmlEscaped(), labelColour(note.colour).name());
        if (!progress(number)) {
            return std::nullopt;
        }
    }
    return page + "</html>\n";
}

} // namespace

bool exportNotes(const Programme& programme, NoteForm form, PendingFile& output,
                 const ProgressCallback& progress) {
    const std::vector<Note>& notes = programme.project().review.notes;
    if (notes.empty()) {
        throw InputError("There are no notes to export. In the window, A adds one to a project.");
    }
    const Timebase timebase = programme.info().timebase();
    const QString title = programme.request().media.empty()
                              ? programme.title()
                              : QString::fromStdString(utf8Of(programme.request().media.filename()));
    const std::optional<PictureInfo>& picture = programme.info().picture;
    const MarkedFilm film{title, timebase,
                          picture && !picture->isStill ? picture->duration : programme.duration(),
                          picture ? QSize(picture->width, picture->height) : QSize(1920, 960)};
    const auto write = [&]() -> std::optional<QString> {
        switch (form) {
        case NoteForm::Html:
            break;
        case NoteForm::Csv:
            return asCsv(notes, timebase);
        case NoteForm::Reaper:
            return asReaperMarkers(notes);
        case NoteForm::Resolve:
            return asResolveMarkers(notes, film);
        case NoteForm::Premiere:
            return asPremiereMarkers(notes, film);
        case NoteForm::Avid:
            return asAvidMarkers(notes, film);
        case NoteForm::FinalCut:
            return asFinalCutMarkers(notes, film);
        }
        return asPage(programme, title, progress);
    };
    const std::optional<QString> text = write();
    if (text) {
        output.commitWith(text->toStdString());
    }
    return text.has_value();
}

} // namespace periphon
