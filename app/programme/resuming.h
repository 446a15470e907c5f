#pragma once

#include "app/programme/file_memory.h"
#include "app/project/new_cut.h"
#include "app/project/project_store.h"

namespace periphon {

/// What the user asked to open, joined with what they did on it before.
struct Resumption : ProjectWithStore {
    std::optional<Bookmark> bookmark;
    bool returnsToBookmark = false;
    QString changesOfSound; ///< what the film's project changes, in words; empty if nothing
    QString trouble;        ///< why some of the earlier work is left out
    QString lastProject;    ///< another project in which the user last worked on this film
    QStringList unmerged;   ///< other projects of the film, with notes that this one lacks
};

/// Applies the earlier work on a film, and makes the store. A project that has a store is left as it is.
/// Blocks on the disk, and throws InputError only for a project that was opened by name.
Resumption resume(const Project& asked, const WorkFolder& folder, const FileMemory& memory,
                  std::shared_ptr<ProjectStore> existingStore = {});

/// The film of `work`, with that work laid over what was done on it before. Whatever it replaces is kept as a
/// copy.
ProjectWithStore resumeAsNewCut(const Project& work, EarlierWork earlier, const WorkFolder& folder,
                                const FileMemory& memory);

/// Gives the project the request `own`, with whatever `given` says in its place. A sound that is given is mix
/// 1's recording, and puts mix 1 in use.
void overrideWith(Project& project, MediaRequest own, const MediaRequest& given);

} // namespace periphon
