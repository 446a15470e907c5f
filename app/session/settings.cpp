#include "app/session/settings.h"

#include "app/paths.h"
#include "app/project/stored_number.h"

#include <QDir>
#include <QStandardPaths>

namespace periphon {
namespace {

constexpr int kRecentCount = 10;

QString recentKey(int index, const char* part) {
    return QString("recent/%1/%2").arg(index + 1).arg(part);
}

} // namespace

Settings::Settings()
    : Settings(QStandardPaths::writableLocation(QStandardPaths::GenericConfigLocation) +
               "/periphon/settings.ini") {}

Settings::Settings(const QString& file) : file_(file, QSettings::IniFormat) {}

void Settings::store(const QString& key, const QVariant& value) {
    if (!file_.contains("version")) {
        file_.setValue("version", kFormatVersion);
    }
    file_.setValue(key, value);
}

void Settings::storeDiffering(const QString& group, const QVariantMap& before, const QVariantMap& after) {
    for (const auto& [key, value] : after.asKeyValueRange()) {
        if (value != before.value(key)) {
            store(group + key, value);
        }
    }
}

double Settings::number(const QString& key, double lowest, double highest, double fallback) const {
    return numberWithin(file_.value(key), lowest, highest, fallback);
}

MeterChoice Settings::meterChoice() const {
    const MeterChoice defaults;
    const FrequencyBand band{number("radar/above", 0, 20'000, 0),
                             number("radar/below", 100, 96'000, defaults.radarBand.highestHertz)};
    return {number("radar/opacity", 0.1, 1, defaults.radarOpacity),
            number("radar/range", 6, 60, defaults.radarRangeDecibels),
            band.lowestHertz < band.highestHertz ? band : defaults.radarBand,
            number("meters/range", 12, 96, defaults.meterRangeDecibels),
            number("meters/target", -40, -5, defaults.targetLoudness)};
}

void Settings::storeChanges(const MeterChoice& before, const MeterChoice& after) {
    const auto valuesOf = [](const MeterChoice& choice) {
        return QVariantMap{
            {"radar/opacity", choice.radarOpacity},        {"radar/range", choice.radarRangeDecibels},
            {"radar/above", choice.radarBand.lowestHertz}, {"radar/below", choice.radarBand.highestHertz},
            {"meters/range", choice.meterRangeDecibels},   {"meters/target", choice.targetLoudness}};
    };
    storeDiffering("", valuesOf(before), valuesOf(after));
}

QString Settings::trouble() const {
    QFileInfo nearest(file_.fileName());
    while (!nearest.exists() && !nearest.isRoot()) {
        nearest.setFile(nearest.absolutePath());
    }
    const QFileInfo folder(QFileInfo(file_.fileName()).absolutePath());
    if (!nearest.isWritable() ||
        (nearest.filePath() == file_.fileName() ? !folder.isWritable() : !nearest.isDir())) {
        return QObject::tr("Settings cannot be remembered, because %1 cannot be written.")
            .arg(folder.filePath());
    }
    return file_.status() == QSettings::FormatError
               ? QObject::tr("Part of %1 is damaged. What cannot be read is back at its default.")
                     .arg(file_.fileName())
               : QString();
}

WorkFolder Settings::workFolder() const {
    return WorkFolder(toPath(QFileInfo(file_.fileName()).absolutePath()));
}

QString Settings::fileBeside(const char* name) const {
    return QFileInfo(file_.fileName()).dir().filePath(name);
}

QList<Settings::Recent> Settings::recentFiles() const {
    QList<Recent> files;
    for (int index = 0; index < kRecentCount && file_.contains(recentKey(index, "media")); ++index) {
        files << Recent{text(recentKey(index, "media")), text(recentKey(index, "audio")),
                        text(recentKey(index, "head-locked"))};
    }
    return files;
}

void Settings::addRecentFile(const Recent& file) {
    QList<Recent> files = recentFiles();
    files.removeIf([&](const Recent& other) { return other.media == file.media; });
    files.prepend(file);
    storeRecent(files.mid(0, kRecentCount));
}

void Settings::forgetRecentFile(const QString& media) {
    QList<Recent> files = recentFiles();
    files.removeIf([&](const Recent& file) { return file.media == media; });
    storeRecent(files);
}

void Settings::storeRecent(const QList<Recent>& files) {
    file_.remove("recent");
    for (int index = 0; index < files.size(); ++index) {
        store(recentKey(index, "media"), files[index].media);
        store(recentKey(index, "audio"), files[index].audio);
        store(recentKey(index, "head-locked"), files[index].headLocked);
    }
}

} // namespace periphon
