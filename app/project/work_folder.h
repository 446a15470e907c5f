#pragma once

#include "app/project/bookmark.h"
#include "app/project/source.h"

#include <QDateTime>

namespace periphon {

/// The user's own folder, for work that has no place beside a film. Any thread may use a copy.
class WorkFolder {
public:
    struct Copy {
        QString file;
        QString title;
        QDateTime time;
        bool wasNeverSaved = false; ///< a version that asked before saving was closed with it
    };

    explicit WorkFolder(std::filesystem::path root) : root_(std::move(root)) {}

    /// Whether this file is one of its projects.
    bool holds(const std::filesystem::path& file) const;
    /// For the demo, and for a live input with no film.
    std::filesystem::path projectWithNoFilm(bool isDemo) const;
    /// Where changes wait while this project cannot be written.
    std::filesystem::path spareFor(const std::filesystem::path& project) const;
    /// A name that no file has, for another version of this project.
    std::filesystem::path nameForCopyOf(const std::filesystem::path& project) const;
    /// Writes one under such a name, and returns that. Throws InputError.
    std::filesystem::path keepCopy(Source version, const std::filesystem::path& project) const;
    /// Spares and copies, newest first.
    QList<Copy> copies() const;

    std::optional<Bookmark> bookmarkOf(const std::filesystem::path& film) const;
    void keep(const std::filesystem::path& film, const Bookmark& bookmark) const;

private:
    std::filesystem::path copiesFolder() const { return root_ / "recovery"; }
    QString bookmarkFile(const std::filesystem::path& film) const;

    std::filesystem::path root_;
};

} // namespace periphon
