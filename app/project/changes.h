// Carries changes from one version of a source to another. Undo, saving beside other people and loading in
// the background all do that, so that none of them takes back a change that is not its own.
#pragma once

#include "app/project/source.h"

#include <QStringList>

namespace periphon {

/// A setting that changes as a whole. The notes are not one: they are merged, each by its identity.
struct Part {
    const char* name; ///< for the user, such as "the limiter"
    bool (*isSame)(const Source& one, const Source& other);
    void (*copy)(Source& to, const Source& from);
};
using Parts = std::vector<const Part*>;

Parts everyPart();
Parts changedParts(const Source& before, const Source& after);
/// The parts that both have changed, each from its own starting point, and to different ends.
Parts clashingParts(const Source& oneBefore, const Source& one, const Source& otherBefore,
                    const Source& other);
void copyParts(const Parts& parts, Source& to, const Source& from);
QString namesOf(const Parts& parts);

/// Whether they agree in all that a project stores.
bool holdsTheSame(const Source& one, const Source& other);

/// Makes in `target` the changes that lead from `before` to `after`. No note's text is lost by it: an edit
/// outlives a deletion, and a note that both have edited becomes two.
void applyChanges(Source& target, const Source& before, const Source& after);
void applyChanges(std::vector<Note>& target, const std::vector<Note>& before, const std::vector<Note>& after);

/// Adds those of `others` that `notes` lacks, and returns how many. Doing it again adds none.
int mergeNotes(std::vector<Note>& notes, const std::vector<Note>& others);

QString newNoteId();
/// The same for everyone who derives it from the same words.
QString noteIdFrom(const QString& words);

} // namespace periphon
