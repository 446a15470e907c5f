#include "app/features/show/playlist.h"

#include "app/paths.h"
#include "app/programme/file_kinds.h"
#include "engine/media/file_name.h"
#include "engine/media/text_file.h"

#include <QCollator>
#include <QDir>
#include <QRegularExpression>
#include <QUrl>

namespace periphon {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> filesIn(const QDir& folder) {
    QStringList names = folder.entryList(openablePatterns().split(' '), QDir::Files);
    // "Film 2" before "Film 10", whatever the locale.
    QCollator order(QLocale::English);
    order.setNumericMode(true);
    std::ranges::sort(names, order);
    std::vector<fs::path> files;
    for (const QString& name : names) {
        const QFileInfo file(folder.filePath(name));
        if (file.suffix() == "periphon" ||
            !(names.contains(file.completeBaseName() + ".periphon") ||
              names.contains(name + ".periphon"))) { // a project stands for its film
            files.push_back(toPath(file.absoluteFilePath()));
        }
    }
    return files;
}

/// Reading a text makes its quotes, dashes and spaces plain, and a hand may change its case; so a name is
/// matched as leniently.
fs::path asOnDisk(const fs::path& path) {
    std::error_code error;
    if (exists(path, error) || !path.has_relative_path()) {
        return path;
    }
    const auto plain = [](const QString& name) {
        return name.normalized(QString::NormalizationForm_KC)
            .toCaseFolded()
            .remove(QRegularExpression(R"([^\p{L}\p{N}])"));
    };
    const fs::path folder = asOnDisk(path.parent_path());
    QStringList matches = QDir(toText(folder)).entryList(QDir::AllEntries | QDir::NoDotAndDotDot);
    matches.removeIf(
        [&, wanted = plain(toText(path.filename()))](const QString& name) { return plain(name) != wanted; });
    return folder / (matches.size() == 1 ? toPath(matches.first()) : path.filename());
}

std::vector<fs::path> filesListedIn(const TextFile& list) {
    std::vector<fs::path> files;
    for (std::size_t line = 0; line < list.lines().size(); ++line) {
        // A spreadsheet leaves separators at the end, and Windows copies a path in quotes.
        static const QRegularExpression trimmings(R"(^[\s"]+|[\s",;]+$)");
        QString name = QString::fromStdString(list.lines()[line]).remove(trimmings);
        if (name.isEmpty() || name.startsWith('#')) {
            continue;
        }
        if (std::ssize(files) == kLongestPlaylist) {
            list.fail(line, "a playlist holds up to " + std::to_string(kLongestPlaylist) + " files.");
        }
        name = name.startsWith("file:", Qt::CaseInsensitive) ? QUrl(name).toLocalFile()
                                                             : name.replace('\\', '/');
        const fs::path folder = absolute(list.path()).parent_path();
        const fs::path named = asOnDisk(folder / toPath(name));
        // A list from another computer may have come along with its files.
        const fs::path beside = asOnDisk(folder / named.filename());
        std::error_code error;
        files.push_back(!exists(named, error) && is_regular_file(beside, error) ? beside : named);
    }
    return files;
}

} // namespace

std::vector<fs::path> readPlaylist(const fs::path& path) {
    const QFileInfo named(toText(path));
    if (!named.exists()) {
        throw InputError(quotedName(path) + " does not exist.");
    }
    const bool isList = QStringList{"m3u", "m3u8", "txt"}.contains(named.suffix().toLower());
    std::vector<fs::path> files = named.isDir() ? filesIn(QDir(named.filePath()))
                                  : isList      ? filesListedIn(TextFile(path))
                                                : std::vector{absolute(path)};
    if (files.empty() || std::ssize(files) > kLongestPlaylist) {
        throw InputError(quotedName(path) +
                         (files.empty()
                              ? " holds nothing to play."
                              : " holds more than " + std::to_string(kLongestPlaylist) + " files."));
    }
    return files;
}

} // namespace periphon
