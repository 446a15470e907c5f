#pragma once

#include "app/programme/programme.h"

#include <array>

namespace periphon {

enum class NoteForm { Html, Csv, Reaper, Resolve };

inline constexpr std::array kNoteFormKeys{"html", "csv", "reaper", "resolve"};
/// To follow the project's own name.
inline constexpr std::array kNoteFormEndings{"-notes.html", "-notes.csv", "-reaper.csv", "-resolve.edl"};

/// "30° left, 5° up"
QString describe(const Direction& direction);

/// Returns false if it was cancelled; `progress` counts notes. Throws InputError.
bool exportNotes(const Programme& programme, NoteForm form, PendingFile& output,
                 const ProgressCallback& progress);

} // namespace periphon
