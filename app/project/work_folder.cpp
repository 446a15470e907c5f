#include "app/project/work_folder.h"

#include "app/paths.h"
#include "app/project/project_file.h"
#include "app/project/stored_number.h"
#include "app/short_hash.h"
#include "engine/base/file_name.h"

#include <QDir>
#include <QRandomGenerator>
#include <QSettings>
#include <QUuid>

namespace periphon {
namespace {

namespace fs = std::filesystem;

/// The start of a file's name, short enough to take a suffix.
QString shortNameOf(const fs::path& file) {
    return toText(file.stem()).left(40);
}

QString uniqueNameFor(const fs::path& file) {
    std::error_code error;
    return shortNameOf(file) + "-" + shortHashOf(toText(absolute(file, error).lexically_normal()));
}

QString titleOfCopy(const Project& project) {
    const fs::path& named = project.origin.file.empty() ? project.request.media : project.origin.file;
    return named.empty() ? QObject::tr("the demo") : QString::fromStdString(quotedName(named));
}

} // namespace

bool WorkFolder::holds(const fs::path& file) const {
    return file.parent_path() == copiesFolder() || file.parent_path() == root_;
}

fs::path WorkFolder::projectWithNoFilm(bool isDemo) const {
    return root_ / toPath(QString(isDemo ? "demo" : "live input") + kProjectEnding);
}

fs::path WorkFolder::fallbackSavePath(const fs::path& projectFile) const {
    return copiesFolder() / toPath(uniqueNameFor(projectFile) + kProjectEnding);
}

fs::path WorkFolder::nameForCopyOf(const fs::path& projectFile) const {
    return copiesFolder() /
           toPath(shortNameOf(projectFile) + QDateTime::currentDateTime().toString(" yyyy-MM-dd ") +
                  QString::number(QRandomGenerator::system()->generate(), 16) + kProjectEnding);
}

fs::path WorkFolder::nameForUnsavedWork() const {
    return copiesFolder() / toPath(QUuid::createUuid().toString(QUuid::Id128) + kProjectEnding);
}

fs::path WorkFolder::keepCopy(Project version, const fs::path& projectFile) const {
    fs::path copy = nameForCopyOf(projectFile);
    writeCopy(std::move(version), projectFile, copy);
    return copy;
}

void WorkFolder::writeCopy(Project version, const fs::path& projectFile, const fs::path& copy) const {
    version.origin.file = holds(projectFile) ? fs::path() : projectFile;
    std::error_code error;
    create_directories(copiesFolder(), error);
    writeProject(version, copy, Writing::Recovery);
}

void WorkFolder::keepUnread(const fs::path& projectFile) const {
    if (is_regular_file(projectFile)) {
        create_directories(copiesFolder());
        copy_file(projectFile, nameForCopyOf(projectFile) += ".replaced");
    }
}

QList<WorkFolder::Copy> WorkFolder::copiesNamed(const QString& pattern) const {
    QList<Copy> found;
    for (const QFileInfo& file :
         QDir(toText(copiesFolder())).entryInfoList({pattern + kProjectEnding}, QDir::Files, QDir::Time)) {
        try {
            found << Copy{file.filePath(), titleOfCopy(readProject(toPath(file.filePath()))),
                          file.lastModified()};
        } catch (const InputError&) { // not a readable project
        }
    }
    return found;
}

QString WorkFolder::bookmarkFile(const fs::path& film) const {
    return toText(root_ / "bookmarks") + "/" + uniqueNameFor(film) + ".ini";
}

std::optional<Bookmark> WorkFolder::bookmarkOf(const fs::path& film) const {
    const QSettings file(bookmarkFile(film), QSettings::IniFormat);
    if (!file.contains("version")) {
        return std::nullopt;
    }
    const auto number = [&](const char* key, double lowest, double highest, double usual = 0) {
        return numberWithin(file.value(key), lowest, highest, usual);
    };
    const auto list = [&](const char* key) {
        QStringList items = file.value(key).toStringList();
        items.removeAll(QString());
        return items;
    };
    const int mix = static_cast<int>(number("render", 0, Project::kMostRenders + 1)); // from 1; 0 for none
    const bool isInUse = mix == 0 || (mix == 1 && file.value("version").toInt() == 1);
    return Bookmark{number("time", 0, kLatestSeconds),
                    {{Degrees(number("azimuth", -360, 360)), Degrees(number("elevation", -90, 90))},
                     Degrees(number("roll", -360, 360)),
                     Degrees(number("field", Viewpoint::kNarrowestField.value(),
                                    Viewpoint::kWidestField.value(), Viewpoint::kUsualField.value())),
                     file.value("flat").toString() == "true"},
                    isInUse ? std::nullopt : std::optional(mix - 1),
                    list("panels"),
                    file.value("project").toString(),
                    list("merged"),
                    file.value("workspace").toString(),
                    list("upgraded")};
}

void WorkFolder::keep(const fs::path& film, const Bookmark& bookmark) const {
    const auto& [seconds, view, heardMix, panels, lastProject, mergedProjects, workspace, upgradedProjects] =
        bookmark;
    std::error_code error;
    const QVariantMap values{{"version", Bookmark::kFormatVersion},
                             {"file", toText(absolute(film, error))}, // for people who read it
                             {"time", seconds},
                             {"azimuth", view.look.azimuth.wrapped().value()},
                             {"elevation", view.look.elevation.value()},
                             {"roll", view.roll.wrapped().value()},
                             {"field", view.field.value()},
                             {"flat", view.flat},
                             {"render", heardMix.value_or(-1) + 1},
                             {"panels", panels},
                             {"workspace", workspace},
                             {"project", lastProject},
                             {"merged", mergedProjects},
                             {"upgraded", upgradedProjects}};
    QSettings file(bookmarkFile(film), QSettings::IniFormat);
    for (const auto& [key, value] : values.asKeyValueRange()) {
        const bool isEmptyList = value.typeId() == QMetaType::QStringList && value.toStringList().isEmpty();
        file.setValue(key, isEmptyList ? QString() : value); // Qt would write "@Invalid()"
    }
}

} // namespace periphon
