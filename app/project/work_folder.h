#pragma once

#include "app/project/bookmark.h"
#include "app/project/project.h"

#include <QDateTime>

namespace periphon {

/// The user's own folder, for work that has no place beside a film. Any thread may use a copy.
class WorkFolder {
public:
    struct Copy {
        QString file;
        QString title;
        QDateTime time;
    };

    explicit WorkFolder(std::filesystem::path root) : root_(std::move(root)) {}

    /// Whether this file is one of its projects.
    bool holds(const std::filesystem::path& file) const;
    /// For the demo, and for a live input with no film.
    std::filesystem::path projectWithNoFilm(bool isDemo) const;
    /// Where changes wait while this project cannot be written.
    std::filesystem::path fallbackSavePath(const std::filesystem::path& projectFile) const;
    /// A name that no file has, for another version of this project.
    std::filesystem::path nameForCopyOf(const std::filesystem::path& projectFile) const;
    /// Writes a version under a name from `nameForCopyOf`, and returns that name. Throws InputError.
    std::filesystem::path keepCopy(Project version, const std::filesystem::path& projectFile) const;
    void writeCopy(Project version, const std::filesystem::path& projectFile,
                   const std::filesystem::path& copy) const;
    /// Keeps a file byte for byte, if there is one. Throws std::filesystem::filesystem_error.
    void keepUnread(const std::filesystem::path& projectFile) const;
    /// A name that no file has, for work that its project may never receive.
    std::filesystem::path nameForUnsavedWork() const;
    /// Fallback saves and copies, newest first.
    QList<Copy> copies() const { return copiesNamed("*"); }
    /// Only the copies that `nameForUnsavedWork` named.
    QList<Copy> unsavedWork() const { return copiesNamed(QString("[0-9a-f]").repeated(32)); }

    std::optional<Bookmark> bookmarkOf(const std::filesystem::path& film) const;
    void keep(const std::filesystem::path& film, const Bookmark& bookmark) const;

private:
    QList<Copy> copiesNamed(const QString& pattern) const;
    std::filesystem::path copiesFolder() const { return root_ / "recovery"; }
    QString bookmarkFile(const std::filesystem::path& film) const;

    std::filesystem::path root_;
};

} // namespace periphon
