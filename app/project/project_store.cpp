#include "app/project/project_store.h"

#include "app/paths.h"
#include "engine/base/file_name.h"

#include <QLockFile>

namespace periphon {
namespace {

namespace fs = std::filesystem;

constexpr int kLockPatienceMilliseconds = 2000;

bool isThere(const fs::path& file) {
    std::error_code error;
    return exists(file, error);
}

/// For when "film.periphon" belongs to another film, as it does to one of "film.mov" and "film.mp4".
fs::path secondNameFor(fs::path film) {
    return film += kProjectEnding;
}

} // namespace

struct ProjectStore::Found {
    std::optional<Project> project;
    std::string damage; ///< why the file is there, but not read
    std::optional<FallbackSave> fallback;

    /// The project with the fallback save's changes.
    std::optional<Project> work() const {
        std::optional<Project> whole = project;
        if (fallback) {
            applyChanges(whole ? *whole : whole.emplace(fallback->base), fallback->base, fallback->changed);
        }
        return whole;
    }
};

/// Holds the locks, and moves the store to the film's second name if the first is taken.
class ProjectStore::Visit {
public:
    Visit(ProjectStore& store, bool writes) {
        enter(store, writes);
        if (const std::optional<Project> work = found.work();
            !store.film_.empty() && work && !isOfFilm(*work, store.film_)) {
            if (store.file_ == secondNameFor(store.film_)) {
                throw InputError(quotedName(store.file_) + " is the project of another film.");
            }
            store.file_ = secondNameFor(store.film_);
            *this = Visit(store, writes);
        }
    }

    Found found;
    std::string refusal; ///< why the project's lock is not held

private:
    static std::unique_ptr<QLockFile> lockFor(const fs::path& file) {
        auto lock = std::make_unique<QLockFile>(toText(file) + ".lock");
        lock->tryLock(kLockPatienceMilliseconds);
        return lock;
    }

    void enter(ProjectStore& store, bool writes) {
        const fs::path fallback = store.folder_.fallbackSavePath(store.file_);
        if (std::error_code error; writes || isThere(fallback)) {
            create_directories(fallback.parent_path(), error);
            fallbackLock_ = lockFor(fallback);
        }
        if (writes) {
            projectLock_ = lockFor(store.file_);
            refusal = projectLock_->isLocked() ? ""
                      : projectLock_->error() == QLockFile::LockFailedError
                          ? quotedName(store.file_) + " is locked by another program."
                          : "The folder of " + quotedName(store.file_) + " has gone, or cannot be written.";
        }
        store.stampsSeen_ = store.stamps();
        found = store.find();
    }

    std::unique_ptr<QLockFile> fallbackLock_;
    std::unique_ptr<QLockFile> projectLock_;
};

bool isOfFilm(const Project& project, const fs::path& film) {
    std::error_code error;
    return absolute(project.request.media, error).lexically_normal() ==
               absolute(film, error).lexically_normal() ||
           equivalent(project.request.media, film, error);
}

ProjectStore::ProjectStore(fs::path file, WorkFolder folder)
    : file_(std::move(file)), folder_(std::move(folder)) {}

ProjectStore ProjectStore::ofBlank(fs::path file, const WorkFolder& folder, const Project& blank) {
    ProjectStore store(std::move(file), folder);
    store.baseline_.stored = store.baseline_.document = asStored(blank, store.file_, store.writing());
    return store;
}

ProjectStore ProjectStore::ofFilm(const fs::path& film, const WorkFolder& folder) {
    const fs::path whole = absolute(film);
    const fs::path second = secondNameFor(whole);
    ProjectStore store = ofBlank(isThere(second) || isThere(folder.fallbackSavePath(second))
                                     ? second
                                     : fs::path(whole).replace_extension(kProjectEnding),
                                 folder, {{whole}});
    store.film_ = whole;
    return store;
}

std::array<FileStamp, 2> ProjectStore::stamps() const {
    return {FileStamp::of(file_), FileStamp::of(folder_.fallbackSavePath(file_))};
}

ProjectStore::Found ProjectStore::find() const {
    Found found;
    if (const fs::path fallback = folder_.fallbackSavePath(file_); isThere(fallback)) {
        found.fallback = readFallbackSave(fallback);
    }
    try {
        found.project = isThere(file_) ? std::optional(readProject(file_)) : std::nullopt;
    } catch (const InputError& error) {
        found.damage = error.what();
    }
    return found;
}

std::optional<Project> ProjectStore::read() {
    const Visit visit(*this, false);
    std::optional<Project> work = visit.found.work();
    if (!work && !visit.found.damage.empty()) {
        throw InputError(visit.found.damage);
    }
    if (work) {
        baseline_ = {*work, *work};
    }
    isBehind_ = visit.found.fallback.has_value();
    return work;
}

void ProjectStore::disregard(const Parts& parts, const Project& document) {
    copyParts(parts, baseline_.document, asStored(document, file_, writing()));
}

std::optional<ProjectStore::Clash> ProjectStore::keepClash(const Found& found, const Project& mine,
                                                           const Project& theirs) const {
    Clash clash{clashingParts(baseline_.document, mine, baseline_.stored, theirs), theirs};
    if (found.project && found.fallback) { // the project may have changed while the fallback save waited
        const FallbackSave& fallback = *found.fallback;
        const Parts waiting = clashingParts(fallback.base, fallback.changed, fallback.base, *found.project);
        if (!waiting.empty() && !clash.parts.empty()) {
            folder_.keepCopy(theirs, file_);
        }
        clash = waiting.empty() ? clash : Clash{waiting, *found.project};
    }
    if (clash.parts.empty()) {
        return std::nullopt;
    }
    clash.keptIn = folder_.keepCopy(clash.theirs, file_);
    return clash;
}

ProjectStore::Outcome ProjectStore::exchange(const Project& document, Intent intent) {
    Outcome outcome{file_};
    if (intent == Intent::Look && stamps() == stampsSeen_) {
        return outcome;
    }
    if (!film_.empty() && !isOfFilm(document, film_)) { // the user has found it under another name
        film_.clear();
    }
    try {
        const Visit visit(*this, intent != Intent::Look);
        outcome.file = file_;
        const Project mine = asStored(document, file_, writing());
        const Project theirs = visit.found.work().value_or(baseline_.stored);
        const Parts changed = changedParts(baseline_.document, mine);
        Project merged = theirs;
        applyChanges(merged, baseline_.document, mine);
        merged.origin = {.file = document.origin.file};
        if (intent != Intent::Look) {
            outcome.clash = keepClash(visit.found, mine, theirs);
            write(visit, merged, intent, outcome);
            applyChanges(baseline_.stored, baseline_.document, mine);
            baseline_.document = mine;
        }
        Parts taken = changedParts(baseline_.stored, theirs);
        std::erase_if(taken, [&](const Part* part) { return std::ranges::count(changed, part) > 0; });
        Incoming incoming{mine, mine, baseline_};
        for (Project* project : {&incoming.after, &incoming.baseline.stored, &incoming.baseline.document}) {
            copyParts(taken, *project, theirs);
            project->review.notes =
                (project == &incoming.after || intent != Intent::Look ? merged : theirs).review.notes;
        }
        if (!holdsTheSame(incoming.before, incoming.after)) {
            outcome.incoming = incoming;
        }
    } catch (const std::exception& error) {
        if (intent != Intent::Look) {
            outcome.trouble = (outcome.trouble + " " + error.what()).trimmed();
            isBehind_ = true;
        }
    }
    return outcome;
}

void ProjectStore::write(const Visit& visit, const Project& merged, Intent intent, Outcome& outcome) {
    const Found& found = visit.found;
    const fs::path fallback = folder_.fallbackSavePath(file_);
    try {
        if (!visit.refusal.empty() || !found.damage.empty()) {
            throw InputError(found.damage.empty() ? visit.refusal : found.damage);
        }
        // The empty folder that a drive was mounted on can be written, and is hidden when the drive returns.
        if (const fs::path& film = merged.request.media; !found.project && !film.empty() && !isThere(film)) {
            throw InputError(quotedName(film) + " has gone.");
        }
        if (!found.project || !holdsTheSame(*found.project, merged)) {
            writeProject(merged, file_, intent == Intent::WriteOverNewer ? Writing::OverNewer : writing());
        }
        std::error_code error;
        remove(fallback, error);
    } catch (const InputError& error) {
        outcome.trouble = error.what();
        outcome.isNewer = dynamic_cast<const NewerProject*>(&error) != nullptr;
        writeFallbackSave({found.project    ? *found.project
                           : found.fallback ? found.fallback->base
                                            : baseline_.stored,
                           merged},
                          file_, fallback);
        outcome.fallback = fallback;
    }
    isBehind_ = !outcome.fallback.empty();
    stampsSeen_ = stamps();
}

} // namespace periphon
