#pragma once

#include "app/programme/programme.h"
#include "engine/base/pending_file.h"
#include "engine/base/progress.h"

#include <array>

namespace periphon {

enum class NoteForm { Html, Csv, Reaper, Resolve, Premiere, Avid, FinalCut };

inline constexpr std::array kNoteFormKeys{"html", "csv", "reaper", "resolve", "premiere", "avid", "fcpxml"};
/// Appended to the project's name to suggest a file name.
inline constexpr std::array kNoteFormEndings{"-notes.html",   "-notes.csv", "-reaper.csv",  "-resolve.edl",
                                             "-premiere.xml", "-avid.txt",  "-notes.fcpxml"};

/// Returns false if it was cancelled; `progress` counts notes. Throws InputError.
bool exportNotes(const Programme& programme, NoteForm form, PendingFile& output,
                 const ProgressCallback& progress);

} // namespace periphon
