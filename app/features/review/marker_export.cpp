#include "app/features/review/marker_export.h"

#include "app/features/review/note_text.h"
#include "app/text_start.h"

#include <QRegularExpression>
#include <QXmlStreamWriter>

#include <map>

namespace periphon {
namespace {

/// Editors' timelines start at one hour unless they are told otherwise.
Timebase editorsTimebase(Timebase timebase) {
    timebase.start = timebase.start.value_or(Timecode{1});
    return timebase;
}

std::int64_t framesOf(const Note& note, const Timebase& timebase) {
    return std::max<std::int64_t>(
        1, std::llround((note.endSeconds.value_or(note.seconds) - note.seconds) * timebase.frameRate));
}

/// A photograph has no length, so its sequence is as long as its notes need.
std::int64_t framesOf(const MarkedFilm& film, const std::vector<Note>& notes) {
    if (film.duration > 0) {
        return std::max<std::int64_t>(1, std::llround(film.duration * film.timebase.frameRate));
    }
    std::int64_t frames = 1;
    for (const Note& note : notes) {
        frames =
            std::max(frames, frameAt(note.seconds, film.timebase.frameRate) + framesOf(note, film.timebase));
    }
    return frames;
}

/// A sequence cannot hold a marker past its end. Such a note moves to the last frame, and its text gives the
/// original time.
std::vector<Note> notesWithin(const MarkedFilm& film, std::vector<Note> notes) {
    const double rate = film.timebase.frameRate;
    const std::int64_t frames = framesOf(film, notes);
    for (Note& note : notes) {
        if (frameAt(note.seconds, rate) >= frames) {
            note.text.prepend("[past the end, at " + timecodeAt(film.timebase, note.seconds) + "] ");
            note.seconds = static_cast<double>(frames - 1) / rate;
        }
        note.endAt(std::min(note.endSeconds.value_or(0), static_cast<double>(frames) / rate));
    }
    return notes;
}

bool isNtsc(const Timebase& timebase) {
    return std::abs(timebase.frameRate * 1.001 - timebase.base()) <
           std::abs(timebase.frameRate - timebase.base());
}

struct SharedMarker {
    const Note* first = nullptr;
    QStringList texts;
    std::int64_t frames = 1;
};

/// Merges the notes of each frame, for programs that allow only one marker per frame.
std::map<std::int64_t, SharedMarker> markersByFrame(const std::vector<Note>& notes,
                                                    const Timebase& timebase) {
    std::map<std::int64_t, SharedMarker> markers;
    for (const Note& note : notes) {
        SharedMarker& marker =
            markers.try_emplace(frameAt(note.seconds, timebase.frameRate), SharedMarker{&note}).first->second;
        marker.texts << markerText(note);
        marker.frames = std::max(marker.frames, framesOf(note, timebase));
    }
    return markers;
}

/// XML cannot hold control characters, even escaped.
QString fitForXml(const QString& text) {
    static const QRegularExpression unfit(R"([\x{0}-\x{8}\x{B}\x{C}\x{E}-\x{1F}\x{FFFE}\x{FFFF}])");
    return wellFormed(text).remove(unfit);
}

class XmlText {
public:
    explicit XmlText(const QString& type) {
        writer_.setAutoFormatting(true);
        writer_.writeStartDocument();
        writer_.writeDTD("<!DOCTYPE " + type + ">");
    }

    void open(const QString& name, const std::vector<std::pair<QString, QString>>& attributes = {}) {
        writer_.writeStartElement(name);
        for (const auto& [key, value] : attributes) {
            writer_.writeAttribute(key, fitForXml(value));
        }
    }
    void close() { writer_.writeEndElement(); }
    void add(const QString& name, const QString& text) { writer_.writeTextElement(name, fitForXml(text)); }
    void add(const QString& name, std::int64_t number) { add(name, QString::number(number)); }
    /// Closes all that is open.
    QString finish() {
        writer_.writeEndDocument();
        return QString::fromUtf8(bytes_);
    }

private:
    QByteArray bytes_;
    QXmlStreamWriter writer_{&bytes_};
};

QString quotedCell(QString text) {
    return '"' + text.replace('"', "\"\"") + '"';
}

/// In an edit list, a bar before a letter and a colon begins a field. Replace only such a bar, with a broken
/// bar (¦).
QString fitForEditList(QString text) {
    static const QRegularExpression fieldMark(R"(\|(?=[A-Z]:))");
    return text.replace(fieldMark, "¦");
}

} // namespace

// A spreadsheet would run a formula, and turn digits into a number or a date; an apostrophe stops both.
QString textCell(const QString& text) {
    static const QRegularExpression risky(
        R"(^\s*[=+\-@]|^[\t\r]|^[\d\s.,:/%eE-]*\d[\d\s.,:/%eE-]*$|^\s*(?i:true|false)\s*$)");
    return quotedCell(wellFormed(text).contains(risky) ? "'" + text : text);
}

QString asReaperMarkers(const std::vector<Note>& notes) {
    const auto time = [](double seconds) {
        const auto milliseconds =
            static_cast<long long>(std::ceil(1000 * seconds - 1e-6)); // never in the frame before
        return QString::asprintf("%lld:%02lld.%03lld", milliseconds / 60'000, milliseconds / 1000 % 60,
                                 milliseconds % 1000);
    };
    QString text = "#,Name,Start,End,Length\r\n";
    for (int number = 0; const Note& note : notes) {
        const double end = note.endSeconds.value_or(0);
        text += QStringList{(note.endSeconds ? "R" : "M") + QString::number(++number),
                            quotedCell(markerText(note)), time(note.seconds),
                            note.endSeconds ? time(end) : "", note.endSeconds ? time(end - note.seconds) : ""}
                    .join(',') +
                "\r\n";
    }
    return text;
}

QString asResolveMarkers(const std::vector<Note>& notes, const MarkedFilm& film) {
    constexpr std::array kColours{"Sand", "Blue", "Green", "Pink", "Yellow", "Purple", "Cyan", "Red"};
    const Timebase timebase = editorsTimebase(film.timebase);
    const auto label = [&](std::int64_t frame) {
        return timecodeAt(timebase, static_cast<double>(frame) / timebase.frameRate);
    };
    QString text = "TITLE: " + film.title.simplified() +
                   "\r\nFCM: " + (timebase.dropsFrames() ? "DROP FRAME" : "NON-DROP FRAME") + "\r\n\r\n";
    for (int number = 0; const auto& [frame, marker] : markersByFrame(notes, timebase)) {
        const QString span = label(frame) + " " + label(frame + 1);
        text += QString::asprintf("%03d  001      V     C        ", ++number) + span + " " + span +
                "  \r\n |C:ResolveColor" + kColours.at(marker.first->colour) +
                " |M:" + fitForEditList(marker.texts.join(" / ")) + " |D:" + QString::number(marker.frames) +
                "\r\n\r\n";
    }
    return text;
}

QString asAvidMarkers(const std::vector<Note>& notes, const MarkedFilm& film) {
    constexpr std::array kColours{"white", "blue", "green", "magenta", "yellow", "magenta", "cyan", "red"};
    const Timebase timebase = editorsTimebase(film.timebase);
    QString text;
    for (const auto& [frame, marker] : markersByFrame(notes, timebase)) {
        const Note& note = *marker.first;
        text += QStringList{note.author.trimmed().isEmpty() ? "Periphon" : note.author.simplified(),
                            timecodeAt(timebase, note.seconds),
                            "V1",
                            kColours.at(note.colour),
                            marker.texts.join(" / "),
                            QString::number(marker.frames)}
                    .join('\t') +
                "\n";
    }
    return text;
}

QString asPremiereMarkers(const std::vector<Note>& notes, const MarkedFilm& film) {
    const Timebase& timebase = film.timebase;
    XmlText xml("xmeml");
    const auto addRate = [&] {
        xml.open("rate");
        xml.add("timebase", timebase.base());
        xml.add("ntsc", isNtsc(timebase) ? "TRUE" : "FALSE");
        xml.close();
    };
    xml.open("xmeml", {{"version", "4"}});
    xml.open("sequence");
    xml.add("name", "Notes on " + film.title);
    xml.add("duration", framesOf(film, notes));
    addRate();
    xml.open("timecode");
    addRate();
    xml.add("string", timecodeAt(timebase, 0));
    xml.add("frame", timebase.at(0).frame(timebase.base()));
    xml.add("displayformat", timebase.dropsFrames() ? "DF" : "NDF");
    xml.close();
    for (const Note& note : notesWithin(film, notes)) {
        const std::int64_t frame = frameAt(note.seconds, timebase.frameRate);
        xml.open("marker");
        xml.add("name", (note.author.isEmpty() ? "" : note.author + ": ") + startOf(oneLine(note.text), 60));
        xml.add("comment", markerText(note));
        xml.add("in", frame);
        xml.add("out", note.endSeconds ? frame + framesOf(note, timebase) : -1);
        xml.close();
    }
    for (const char* element : {"media", "video", "format", "samplecharacteristics"}) {
        xml.open(element);
    }
    addRate();
    xml.add("width", film.size.width());
    xml.add("height", film.size.height());
    xml.close();
    xml.close();
    xml.open("track");
    return xml.finish();
}

QString asFinalCutMarkers(const std::vector<Note>& notes, const MarkedFilm& film) {
    const Timebase& timebase = film.timebase;
    const auto time = [&](std::int64_t frames) {
        return QString("%1/%2s")
            .arg(frames * (isNtsc(timebase) ? 1001 : 100))
            .arg(timebase.base() * (isNtsc(timebase) ? 1000 : 100));
    };
    const std::int64_t start = timebase.at(0).frame(timebase.base());
    const QString duration = time(framesOf(film, notes));
    XmlText xml("fcpxml");
    xml.open("fcpxml", {{"version", "1.9"}});
    xml.open("resources");
    xml.open("format", {{"id", "r1"},
                        {"frameDuration", time(1)},
                        {"width", QString::number(film.size.width())},
                        {"height", QString::number(film.size.height())}});
    xml.close();
    xml.close();
    xml.open("library");
    xml.open("event", {{"name", "Periphon"}});
    xml.open("project", {{"name", "Notes on " + film.title}});
    xml.open("sequence", {{"format", "r1"},
                          {"duration", duration},
                          {"tcStart", time(start)},
                          {"tcFormat", timebase.dropsFrames() ? "DF" : "NDF"}});
    xml.open("spine");
    xml.open("gap",
             {{"name", "Notes"}, {"offset", time(start)}, {"start", time(start)}, {"duration", duration}});
    for (const Note& note : notesWithin(film, notes)) {
        xml.open("marker", {{"start", time(start + frameAt(note.seconds, timebase.frameRate))},
                            {"duration", time(framesOf(note, timebase))},
                            {"value", markerText(note)},
                            {"completed", note.isDone ? "1" : "0"},
                            {"note", note.author}});
        xml.close();
    }
    return xml.finish();
}

} // namespace periphon
