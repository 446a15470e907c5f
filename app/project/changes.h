// Carries changes from one version of a project to another. Undo, saving beside other people and loading in
// the background all do that, so that none of them takes back a change that is not its own.
#pragma once

#include "app/project/project.h"

#include <QStringList>

namespace periphon {

/// A setting that changes as a whole. The notes are not one: they are merged, each by its identity.
struct Part {
    const char* name; ///< for the user, such as "the limiter"
    bool (*isSame)(const Project& one, const Project& other);
    void (*copy)(Project& to, const Project& from);
};
using Parts = std::vector<const Part*>;

Parts everyPart();
Parts changedParts(const Project& before, const Project& after);
/// The parts that both sides have changed, each from its own starting point, to different values.
Parts clashingParts(const Project& oneBefore, const Project& one, const Project& otherBefore,
                    const Project& other);
void copyParts(const Parts& parts, Project& to, const Project& from);
QString namesOf(const Parts& parts);

/// Whether two projects agree in everything that is stored.
bool holdsTheSame(const Project& one, const Project& other);

/// Makes in `target` the changes that lead from `before` to `after`. No note's text is lost by it: an edit
/// outlives a deletion, and a note whose text both have edited becomes two.
void applyChanges(Project& target, const Project& before, const Project& after);
void applyChanges(std::vector<Note>& target, const std::vector<Note>& before, const std::vector<Note>& after);

/// Adds the notes, replies and done marks of `others` that `notes` lacks, and returns how many notes are new
/// or changed. Doing it again adds none.
int mergeNotes(std::vector<Note>& notes, const std::vector<Note>& others);

QString newNoteId();

} // namespace periphon
