#include "app/project/work_folder.h"

#include "app/paths.h"
#include "app/project/project_file.h"

#include <QCryptographicHash>
#include <QDir>
#include <QRandomGenerator>
#include <QRegularExpression>
#include <QSettings>

namespace periphon {
namespace {

namespace fs = std::filesystem;

/// Enough of its name for a person to know it, and short enough to take an ending.
QString shortNameOf(const fs::path& file) {
    return toText(file.stem()).left(40);
}

QString nameStandingFor(const fs::path& file) {
    std::error_code error;
    const QByteArray whole = toText(absolute(file, error).lexically_normal()).toUtf8();
    return shortNameOf(file) + "-" +
           QCryptographicHash::hash(whole, QCryptographicHash::Sha1).toHex().left(16);
}

QString titleOfCopy(const Source& source) {
    const fs::path& named = source.origin.file.empty() ? source.request.media : source.origin.file;
    return named.empty() ? QObject::tr("the demo") : '"' + toText(named.filename()) + '"';
}

} // namespace

bool WorkFolder::holds(const fs::path& file) const {
    return file.parent_path() == copiesFolder() || file.parent_path() == root_;
}

fs::path WorkFolder::projectWithNoFilm(bool isDemo) const {
    return root_ / toPath(QString(isDemo ? "demo" : "live input") + kProjectEnding);
}

fs::path WorkFolder::spareFor(const fs::path& project) const {
    return copiesFolder() / toPath(nameStandingFor(project) + kProjectEnding);
}

fs::path WorkFolder::nameForCopyOf(const fs::path& project) const {
    return copiesFolder() /
           toPath(shortNameOf(project) + QDateTime::currentDateTime().toString(" yyyy-MM-dd ") +
                  QString::number(QRandomGenerator::system()->generate(), 16) + kProjectEnding);
}

fs::path WorkFolder::keepCopy(Source version, const fs::path& project) const {
    fs::path file = nameForCopyOf(project);
    version.origin.file = holds(project) ? fs::path() : project;
    std::error_code error;
    create_directories(copiesFolder(), error);
    writeProject(version, file, Writing::Recovery);
    return file;
}

QList<WorkFolder::Copy> WorkFolder::copies() const {
    static const QRegularExpression randomName("^[0-9a-f]{32}$");
    QList<Copy> found;
    for (const QFileInfo& file :
         QDir(toText(copiesFolder()))
             .entryInfoList({QString("*") + kProjectEnding}, QDir::Files, QDir::Time)) {
        try {
            found << Copy{file.filePath(), titleOfCopy(readProject(toPath(file.filePath()))),
                          file.lastModified(), file.completeBaseName().contains(randomName)};
        } catch (const InputError&) { // not of this program's making
        }
    }
    return found;
}

QString WorkFolder::bookmarkFile(const fs::path& film) const {
    return toText(root_ / "bookmarks") + "/" + nameStandingFor(film) + ".ini";
}

std::optional<Bookmark> WorkFolder::bookmarkOf(const fs::path& film) const {
    const QSettings file(bookmarkFile(film), QSettings::IniFormat);
    if (!file.contains("version")) {
        return std::nullopt;
    }
    const auto number = [&](const char* key, double lowest, double highest, double usual = 0) {
        bool isValid = false;
        const double value = file.value(key).toDouble(&isValid);
        return isValid && value >= lowest && value <= highest ? value : usual;
    };
    const auto list = [&](const char* key) {
        QStringList items = file.value(key).toStringList();
        items.removeAll(QString());
        return items;
    };
    return Bookmark{number("time", 0, kLatestSeconds),
                    {{Degrees(number("azimuth", -360, 360)), Degrees(number("elevation", -90, 90))},
                     Degrees(number("roll", -360, 360)),
                     Degrees(number("field", Viewpoint::kNarrowestField.value(),
                                    Viewpoint::kWidestField.value(), Viewpoint::kUsualField.value())),
                     file.value("flat").toString() == "true"},
                    static_cast<int>(number("render", 1, Source::kMostRenders, 1)) - 1,
                    list("panels"),
                    file.value("project").toString(),
                    list("merged")};
}

void WorkFolder::keep(const fs::path& film, const Bookmark& bookmark) const {
    const auto& [seconds, view, render, panels, lastProject, mergedProjects] = bookmark;
    std::error_code error;
    const QVariantMap values{{"version", Bookmark::kFormatVersion},
                             {"file", toText(absolute(film, error))}, // for people who read it
                             {"time", seconds},
                             {"azimuth", view.look.azimuth.wrapped().value()},
                             {"elevation", view.look.elevation.value()},
                             {"roll", view.roll.wrapped().value()},
                             {"field", view.field.value()},
                             {"flat", view.flat},
                             {"render", render + 1},
                             {"panels", panels},
                             {"project", lastProject},
                             {"merged", mergedProjects}};
    QSettings file(bookmarkFile(film), QSettings::IniFormat);
    for (const auto& [key, value] : values.asKeyValueRange()) {
        const bool isEmptyList = value.typeId() == QMetaType::QStringList && value.toStringList().isEmpty();
        file.setValue(key, isEmptyList ? QString() : value); // Qt would write "@Invalid()"
    }
}

} // namespace periphon
