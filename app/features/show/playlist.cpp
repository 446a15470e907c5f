#include "app/features/show/playlist.h"

#include "app/paths.h"
#include "app/programme/file_kinds.h"
#include "engine/base/file_name.h"
#include "engine/base/text_file.h"
#include "engine/probe/picture/name_clues.h"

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
        // The two files of a camera's lenses are one film.
        if (const std::optional<LensFile> lens = lensFileNamed(toPath(name));
            lens && !lens->isFront && names.contains(toText(lens->placesOfOther.front()))) {
            continue;
        }
        if (file.suffix() == "periphon" ||
            !(names.contains(file.completeBaseName() + ".periphon") ||
              names.contains(name + ".periphon"))) { // a project stands for its film
            files.push_back(toPath(file.absoluteFilePath()));
        }
    }
    return files;
}

/// The path that a line spells, as a URL or with either kind of slash. It need not exist.
fs::path pathSpelledBy(QString name, const fs::path& folder) {
    if (name.startsWith("file:", Qt::CaseInsensitive)) {
        // In a playlist, # and ? are part of the file's name.
        return folder / toPath(QUrl(name.replace('#', "%23").replace('?', "%3F")).toLocalFile());
    }
    const fs::path plain = folder / toPath(name.replace('\\', '/'));
    // VLC writes relative paths as URLs too.
    const fs::path decoded = folder / toPath(QUrl::fromPercentEncoding(name.toUtf8()));
    std::error_code error;
    return !exists(plain, error) && exists(decoded, error) ? decoded : plain;
}

std::vector<fs::path> filesListedIn(const TextFile& list) {
    const fs::path folder = absolute(list.path()).parent_path();
    std::vector<fs::path> files;
    for (std::size_t line = 0; line < list.lines().size(); ++line) {
        // A spreadsheet leaves separators at the end, and Windows copies a path in quotes.
        static const QRegularExpression trimmings(R"(^[\s"]+|[\s",;]+$)");
        const QString name = QString::fromStdString(list.lines()[line]).remove(trimmings);
        if (name.isEmpty() || name.startsWith('#')) {
            continue;
        }
        if (std::ssize(files) == kLongestPlaylist) {
            list.fail(line, "a playlist holds up to " + std::to_string(kLongestPlaylist) + " files");
        }
        const fs::path literal = folder / pathOfUtf8(list.lines()[line]);
        std::error_code error;
        files.push_back(is_regular_file(literal, error) ? literal : pathSpelledBy(name, folder));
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
