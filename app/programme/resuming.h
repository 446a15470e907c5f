#pragma once

#include "app/programme/file_memory.h"
#include "app/project/new_cut.h"
#include "app/project/work_folder.h"

namespace periphon {

/// What the user asked to open, joined with what they did on it before.
struct Resumption {
    Project project; ///< with its store
    std::optional<Bookmark> bookmark;
    bool returnsToBookmark = false;
    QString changesOfSound; ///< that the film's project brings, in words; empty if none
    QString trouble;        ///< why some of the earlier work is left out
    QString lastProject;    ///< if the user last worked on the film in another
    QStringList unmerged;   ///< other projects of the film, with notes that this one lacks
};

/// A project that has a store already is left as it is. It waits for the disk, and throws InputError only for
/// a project that was asked for by name.
Resumption resume(const Project& asked, const WorkFolder& folder, const FileMemory& memory);

/// The film of `work`, with that work laid over what was done on it before. Whatever it replaces is kept as a
/// copy.
Project resumeAsNewCut(const Project& work, EarlierWork earlier, const WorkFolder& folder,
                       const FileMemory& memory);

/// Gives the project the request `own`, with whatever `given` says in its place. A sound that is given is mix
/// 1's recording, and puts mix 1 in use.
void overrideWith(Project& project, MediaRequest own, const MediaRequest& given);

} // namespace periphon
