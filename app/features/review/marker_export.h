// Notes as markers for editors and DAWs.
#pragma once

#include "app/project/review.h"
#include "engine/base/timecode.h"

namespace periphon {

struct MarkedFilm {
    QString title;
    Timebase timebase;
    double duration = 0; ///< of the picture, if there is one
    QSize size;
};

/// As REAPER's region and marker manager imports them.
QString asReaperMarkers(const std::vector<Note>& notes);
/// An edit list of timeline markers.
QString asResolveMarkers(const std::vector<Note>& notes, const MarkedFilm& film);
/// A sequence in Final Cut Pro 7's XML, which Premiere imports.
QString asPremiereMarkers(const std::vector<Note>& notes, const MarkedFilm& film);
/// Media Composer's marker list.
QString asAvidMarkers(const std::vector<Note>& notes, const MarkedFilm& film);
/// A project with one gap clip, which holds the notes as to-do markers.
QString asFinalCutMarkers(const std::vector<Note>& notes, const MarkedFilm& film);

/// A cell of a CSV file that a spreadsheet takes as text.
QString textCell(const QString& text);

} // namespace periphon
