#pragma once

#include "app/project/changes.h"
#include "app/project/project_file.h"
#include "app/project/work_folder.h"
#include "engine/platform/file_stamp.h"

namespace periphon {

/// One document's link to its project file, which other windows and other people may write too. It writes
/// only what its document has changed, on top of what the file then holds. While the file cannot be written,
/// the changes wait in a fallback save in the user's own folder, and are read as if they were in it.
///
/// The calls block on the disk. Only one thread at a time may use a store.
class ProjectStore {
public:
    enum class Intent { Look, Write, WriteOverNewer };

    /// The file and the document at the last exchange. They differ by the command line's options.
    struct Baseline {
        Project stored;
        Project document;
    };

    /// Changes that others have made.
    struct Incoming {
        Project before;
        Project after;
        Baseline baseline; ///< for `settle`, once the changes are in the document
    };

    struct Clash {
        Parts parts;
        Project theirs;
        std::filesystem::path keptIn;
    };

    struct Outcome {
        std::filesystem::path file;
        std::optional<Incoming> incoming;
        std::optional<Clash> clash; ///< the document's version was written
        /// Why the project was not written, if it was to be. The changes are then in `fallback`, or else
        /// nowhere.
        QString trouble;
        std::filesystem::path fallback;
        bool isNewer = false; ///< the trouble is that a newer version wrote the file
    };

    /// For a project that is opened by its own name.
    ProjectStore(std::filesystem::path file, WorkFolder folder);
    /// For the project beside a film, which need not exist yet.
    static ProjectStore ofFilm(const std::filesystem::path& film, const WorkFolder& folder);
    /// For a file that need not exist yet, and until then counts as holding `blank`.
    static ProjectStore ofBlank(std::filesystem::path file, const WorkFolder& folder, const Project& blank);

    const std::filesystem::path& file() const { return file_; }
    /// The stored project with any fallback save applied; nothing if neither exists. Throws InputError.
    std::optional<Project> read();
    /// These parts of the document are not to be written until they are changed again. Throws InputError.
    void disregard(const Parts& parts, const Project& document);
    /// Whether changes wait in the fallback save, or could be written nowhere.
    bool isBehind() const { return isBehind_; }

    /// Writes the document's changes, if `intent` says so, and reads those of others. Incoming changes are
    /// reported again by each exchange until `settle` is called.
    Outcome exchange(const Project& document, Intent intent);
    void settle(const Baseline& baseline) { baseline_ = baseline; }

private:
    struct Found;
    class Visit;

    Writing writing() const { return folder_.holds(file_) ? Writing::Recovery : Writing::Project; }
    Found find() const;
    /// Keeps a copy of their version, if both sides have changed one part.
    std::optional<Clash> keepClash(const Found& found, const Project& mine, const Project& theirs) const;
    void write(const Visit& visit, const Project& merged, Intent intent, Outcome& outcome);
    std::array<FileStamp, 2> stamps() const;

    std::filesystem::path file_;
    WorkFolder folder_;
    std::filesystem::path film_; // empty unless the file is found by it
    Baseline baseline_;
    std::array<FileStamp, 2> stampsSeen_;
    bool isBehind_ = false;
};

/// A project and its link to the disk. The store is null until `resume` has made one.
struct ProjectWithStore {
    Project project;
    std::shared_ptr<ProjectStore> store;
};

bool isOfFilm(const Project& project, const std::filesystem::path& film);

} // namespace periphon
